import type { Probe } from '../../record/core/recorder';
import type { MockFunction } from '../../record/libraries/mock-functions';
import type { TestCalls } from '../../record/libraries/test-calls';
import type { Trace } from '../../trace/trace';

/** Takes a module's exports as it loads, and gives those that its importers get. */
export type Wrap = (exports: Record<string, unknown>) => Record<string, unknown>;

/** A file of a package, such as `['@testing-library/dom', 'dist/index.js']`, and what to do with its exports. */
export type ModuleWrap = [name: string, file: string, wrap: Wrap];

/** One test, as its runner has collected it. */
export interface Test {
  /** The runner's own object for it. */
  own: object;
  /** In milliseconds. */
  timeout?: number;
  /** Other tests run at the same time. */
  isConcurrent: boolean;
}

/** What differs between Jest and Vitest. */
export interface Runner {
  name: NonNullable<Trace['runner']>;
  /** `jest` or `vi`. */
  api: string;
  /** The name of the config's list of setup files. */
  setupOption: string;
  /** Why React's act flag is usually unset under this runner. */
  noFlag: string;
  wrapModules(wraps: ModuleWrap[]): void;
  /** What `require` gives in the file at `from`, whatever the test has mocked. */
  requireActual(name: string, from: string): unknown;
  /** The source map of a file that it has transformed, where that can be had. */
  sourceMapOf?(path: string): object | undefined;
  /** The compiler's source map of a file, if the runner applies that twice. */
  mapAppliedTwice?(path: string): object | undefined;
  /** Whether it is loading a module, where that takes more than one task. */
  isImporting?(): boolean;
  eachMock(visit: (mock: MockFunction) => boolean): void;
  /** Those that make steps of the runner's own calls. */
  probes(calls: TestCalls): Probe[];
  /** Registers a hook in the `describe` block that is being collected. */
  beforeEach(hook: () => void): void;
}
