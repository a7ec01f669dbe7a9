import { defineConfig } from '@playwright/test';
import { browserPath } from './tests/harness/browser.mjs';

export default defineConfig({
  testDir: 'tests',
  testMatch: '**/*.spec.ts',
  testIgnore: ['**/tests/compat/**', '**/tests/bench/**'],
  globalSetup: './tests/harness/global-setup.mjs',
  // Much of a test is waiting, so two files run side by side even on two cores.
  workers: 2,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  // Generous, because no test may depend on a quiet machine.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: await browserPath() }, screenshot: 'only-on-failure' },
});
