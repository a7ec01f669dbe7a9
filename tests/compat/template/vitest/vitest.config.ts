import { storybookTest } from '@storybook/addon-vitest/vitest-plugin';
import { playwright } from '@vitest/browser-playwright';
import vite from './vite.config.ts';

export default {
  plugins: [...vite.plugins, storybookTest()],
  test: {
    testTimeout: 60_000,
    fileParallelism: false,
    browser: {
      enabled: true,
      headless: true,
      provider: playwright({ launchOptions: { executablePath: process.env.CHROME_PATH } }),
      instances: [{ browser: 'chromium' }],
    },
  },
};
