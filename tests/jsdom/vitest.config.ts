import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['tests/jsdom/*.test.ts'], minWorkers: 2, maxWorkers: 2 } });
