import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['tests/runs/*.test.ts'], minWorkers: 2, maxWorkers: 2, testTimeout: 600_000 },
});
