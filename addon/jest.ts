// Jest runs this before each test file. The recorder is a bundle of its own, which a file with no document never loads.
import { createRequire } from 'node:module';
import type { JestGlobals } from './hosts/jest/internals';
import type * as Host from './jsdom';
import type * as Results from './results';

const STARTED = '__ACT_TIMELINE_STARTED__';

// One of the project's own setup files may import another copy of this one.
if (!(STARTED in globalThis)) {
  Object.defineProperty(globalThis, STARTED, { configurable: true });
  const globals = createRequire(import.meta.url)('@jest/globals') as JestGlobals;
  const results = (globals.jest.requireActual('./results.cjs') as typeof Results).logJest(globals);
  if (typeof document !== 'undefined')
    (globals.jest.requireActual('./jsdom.cjs') as typeof Host).startJest(globals, results);
}
