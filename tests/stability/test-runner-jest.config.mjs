export { default } from '../harness/jest.config.mjs';
