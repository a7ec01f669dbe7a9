import { createRequire } from 'node:module';
import { browserPath } from './browser.mjs';

// The package's ES module build calls a `require` that it does not have.
const defaults = createRequire(import.meta.url)('@storybook/test-runner').getJestConfig();

/** The test-runner's own configuration, with a browser that this machine has. */
export default {
  ...defaults,
  testTimeout: 60_000,
  // The checkout links to itself from node_modules, and holds built Storybooks.
  modulePathIgnorePatterns: ['/storybook-static/', '/tests/compat/'],
  testEnvironmentOptions: {
    'jest-playwright': {
      ...defaults.testEnvironmentOptions['jest-playwright'],
      launchOptions: { executablePath: await browserPath() },
    },
  },
};
