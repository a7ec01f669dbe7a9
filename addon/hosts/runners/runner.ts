import type { Probe } from '../../record/core/recorder';
import type { MockFunction } from '../../record/libraries/mock-functions';
import type { TestCalls } from '../../record/libraries/test-calls';
import type { ClockInstaller } from './leftovers/clock';
import type { Trace } from '../../trace/trace';

/** Receives a module's exports as it loads, and returns the exports that its importers will get. */
export type Wrap = (exports: Record<string, unknown>) => Record<string, unknown>;

/** A file of a package, such as `['@testing-library/dom', 'dist/index.js']`, and what to do with its exports. */
export type ModuleWrap = [name: string, file: string, wrap: Wrap];

/** One test that the runner has collected. */
export interface Test {
  /** The runner's own object for this test. */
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
  /** Loads the real module as `require` would in the file at `from`, ignoring the test's mocks. */
  requireActual(name: string, from: string): unknown;
  /** Returns the source map of a file that the runner has transformed, if it is available. */
  sourceMapOf?(path: string): object | undefined;
  /** Returns the compiler's source map for a file, if the runner applies that map twice. */
  mapAppliedTwice?(path: string): object | undefined;
  /** Whether the runner is loading a module. Only needed where loading takes more than one task. */
  isImporting?(): boolean;
  eachMock(visit: (mock: MockFunction) => boolean): void;
  /** Calls `watch` with each new mock function. Returns a function that looks for more, if it can miss some. */
  onNewMock(watch: (mock: MockFunction) => void): (() => void) | void;
  /** The implementation that the mock's next call is going to run. */
  nextImplementation(mock: MockFunction): unknown;
  /** The objects whose `useFakeTimers` the test's call of that name leads to. */
  clockInstallers(): ClockInstaller[];
  /** The exports of the ES modules that are loaded and whose path matches. `wrapModules` cannot reach those. */
  loadedModules?(path: RegExp): Record<string, unknown>[];
  /** The probes that record the runner's own calls as steps. */
  probes(calls: TestCalls): Probe[];
  /** Gets each warning that `act-timeline run` keeps out of the log. */
  onHeldBack?(text: string): void;
  /** Registers a hook in the `describe` block that is being collected. */
  beforeEach(hook: () => void): void;
}
