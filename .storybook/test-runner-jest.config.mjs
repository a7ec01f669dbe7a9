export { default } from '../tests/harness/jest.config.mjs';
