export { logJest } from './hosts/jsdom/jest-results';
export { logVitest } from './hosts/jsdom/vitest-results';
