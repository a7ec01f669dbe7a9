import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The build makes the same replacement, for each line of Storybook.
  resolve: { alias: { '#storybook': 'storybook/internal' } },
  test: { include: ['{addon,test-runner,scripts}/**/*.test.{ts,tsx}', 'tests/{released,bench}/*.test.ts'] },
});
