/** The test-runner's own configuration, with a browser that this machine has. */
module.exports = async () => {
  const { browserPath } = await import('./browser.mjs');
  // The package's ES module build calls a `require` that it does not have.
  const defaults = module.require('@storybook/test-runner').getJestConfig();
  return {
    ...defaults,
    testTimeout: 60_000,
    // Other projects and earlier tests' folders have files that Jest would take for modules of this one.
    modulePathIgnorePatterns: ['/storybook-static/', '/test-results/', '/tests/compat/'],
    testEnvironmentOptions: {
      'jest-playwright': {
        ...defaults.testEnvironmentOptions['jest-playwright'],
        launchOptions: { executablePath: await browserPath() },
      },
    },
  };
};
