import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{addon,test-runner,scripts,tests/released}/**/*.test.{ts,tsx}'] },
});
