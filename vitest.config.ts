import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{addon,test-runner,scripts}/**/*.test.{ts,tsx}', 'tests/{released,bench}/*.test.ts'] },
});
