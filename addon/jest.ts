// Jest runs this before each test file. The recorder is a bundle of its own, which a file with no document never loads.
import { createRequire } from 'node:module';
import type { JestGlobals } from './hosts/jest/internals';
import type * as Host from './jsdom';
import type * as Results from './results';

const globals = createRequire(import.meta.url)('@jest/globals') as JestGlobals;
const results = (globals.jest.requireActual('./results.cjs') as typeof Results).logJest(globals);
if (typeof document !== 'undefined')
  (globals.jest.requireActual('./jsdom.cjs') as typeof Host).startJest(globals, results);
