import { storybookTest } from '@storybook/addon-vitest/vitest-plugin';
import vite from './vite.config.ts';

export default {
  plugins: [...vite.plugins, storybookTest()],
  test: {
    testTimeout: 60_000,
    fileParallelism: false,
    setupFiles: ['.storybook/vitest.setup.ts'],
    browser: {
      enabled: true,
      headless: true,
      provider: 'playwright',
      instances: [{ browser: 'chromium', launch: { executablePath: process.env.CHROME_PATH } }],
    },
  },
};
