export { logJest } from './hosts/jest/results';
export { logVitest } from './hosts/vitest/results';
