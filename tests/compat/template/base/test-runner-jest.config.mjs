import { createRequire } from 'node:module';

const defaults = createRequire(import.meta.url)('@storybook/test-runner').getJestConfig();
const playwright = defaults.testEnvironmentOptions['jest-playwright'];

export default {
  ...defaults,
  testTimeout: 60_000,
  testEnvironmentOptions: {
    'jest-playwright': { ...playwright, launchOptions: { executablePath: process.env.CHROME_PATH } },
  },
};
