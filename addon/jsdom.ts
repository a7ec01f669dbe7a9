export { startJest } from './hosts/jsdom/jest';
export { startVitest } from './hosts/jsdom/vitest';
