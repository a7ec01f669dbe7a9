export { startJest } from './hosts/jest/host';
export { startVitest } from './hosts/vitest/host';
