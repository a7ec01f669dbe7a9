// Jest runs this before each test file. The host is a bundle of its own, which a file with no document never loads.
import { createRequire } from 'node:module';
import type { JestGlobals } from './hosts/jsdom/jest';
import type * as Host from './jsdom';

if (typeof document !== 'undefined') {
  const globals = createRequire(import.meta.url)('@jest/globals') as JestGlobals;
  (globals.jest.requireActual('./jsdom.cjs') as typeof Host).startJest(globals);
}
