// Records the tests of a file under Jest.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { patchValue } from '../../record/core/patch';
import { Environment } from '../runners/environment';
import { ExpectWatch } from './expect';
import { circusState, clockInstallers, repeatTests, testsIn, thrownIn } from './internals';
import type { Callable, CircusTest, JestGlobals } from './internals';
import { eachMock, mockCallProbe, nextImplementation, onNewMock, stopWatchingMocks } from './mocks';
import type { JestLog } from './results';
import type { ModuleWrap, Runner, Test } from '../runners/runner';
import { watchSnapshots } from '../runners/snapshot-steps';
import { TestFile, type Outcome } from '../runners/test-file';

/** Our hooks have their own timeout, so that storing a long trace does not exceed a short `testTimeout`. */
const HOOK_TIMEOUT = 90_000;

function resolveFrom(from: string, name: string): string | undefined {
  try {
    return createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}

/** Mocks a file inside each package. Jest creates the mock on first use, and again after `jest.resetModules`. */
function wrapModules({ jest }: JestGlobals, testFile: string, wraps: ModuleWrap[]): void {
  // React Testing Library and user-event may each have their own copy of `@testing-library/dom`.
  const users = ['@testing-library/react', '@testing-library/user-event'].map((name) => resolveFrom(testFile, name));
  for (const [name, file, wrap] of wraps) {
    const manifests = [testFile, ...users].map((from) => from && resolveFrom(from, `${name}/package.json`));
    for (const manifest of new Set(manifests)) {
      const path = manifest && resolveFrom(testFile, join(dirname(manifest), file));
      if (path) jest.doMock(path, () => wrap(jest.requireActual(path) as Record<string, unknown>));
    }
  }
}

const runnerOf = (globals: JestGlobals, { sourceMapOf, loadedModules }: JestLog, expects: ExpectWatch): Runner => ({
  name: 'jest',
  api: 'jest',
  setupOption: 'setupFilesAfterEnv, and load React in none of setupFiles',
  noFlag: "Testing Library sets it when it is imported, but not from its /pure entry or without Jest's globals.",
  wrapModules: (wraps) => wrapModules(globals, globals.expect.getState().testPath, wraps),
  requireActual: (name, from) => globals.jest.requireActual(createRequire(from).resolve(name)),
  sourceMapOf,
  eachMock,
  onNewMock,
  nextImplementation,
  clockInstallers,
  loadedModules,
  probes: (calls) => [mockCallProbe, expects.probe(calls)],
  beforeEach: globals.beforeEach,
});

/** Wraps a test function so that it is recorded. We keep its `length`, which tells Jest whether it takes `done`. */
function watchFunction(file: TestFile, original: Callable): Callable {
  function test(this: unknown, ...args: unknown[]): unknown {
    const run = file.current;
    const [done] = args;
    if (!run) return original.apply(this, args);
    if (typeof done === 'function' && file.trials)
      return void Promise.resolve(run.play(() => new Promise((end) => original.call(this, end)), file.settings)).then(
        () => done(),
      );
    if (typeof done !== 'function') return run.play(() => original.apply(this, args), file.settings);
    run.takesDone = true;
    run.enter();
    const onDone = (error?: unknown): unknown => {
      run.returned(error ? { error } : undefined);
      const window = error ? undefined : run.settle(file.settings().settle);
      return window ? void window.then(() => done()) : done(error);
    };
    return run.call(() => original.call(this, onDone));
  }
  return Object.defineProperty(test, 'length', { value: original.length });
}

/** `suppressed` holds snapshot errors, which Jest adds to the test's errors only later. */
function outcomeOf({ errors, invocations }: CircusTest, suppressed: unknown[] = []): Outcome {
  const all = [...errors, ...suppressed];
  // Jest prints each of a test's errors from its stack. The test may still use its own error, so we leave that alone.
  const addToFailure = (text: string): boolean =>
    (errors.length > 0 ? errors : suppressed).push(Object.assign(new Error(text), { stack: text })) > 0;
  return { failure: all.length > 0 ? { error: thrownIn(all[0]) } : undefined, attempt: invocations, addToFailure };
}

/** Jest tells nobody that a test or hook has timed out. It only adds the error to this list, as one of a pair. */
function watchErrors(file: TestFile, { errors }: CircusTest): void {
  function push(...added: unknown[]): number {
    if (Array.isArray(added[0])) file.current?.failed({ error: thrownIn(added[0]) });
    return Array.prototype.push.apply(errors, added);
  }
  Object.defineProperty(errors, 'push', { configurable: true, value: push });
}

/** Records the tests of the file that Jest is about to load. */
export function startJest(globals: JestGlobals, results: JestLog): void {
  const state = circusState();
  const environment = new Environment(runnerOf(globals, results, new ExpectWatch(results.importedGlobals)));
  const file = new TestFile(environment, results.log);
  const tests = new Map<CircusTest | null, Test>();
  let restore = (): void => {};

  function afterEach(): Promise<void> | undefined {
    const running = state.currentlyRunningTest;
    const test = tests.get(running);
    restore();
    if (running) Reflect.deleteProperty(running.errors, 'push');
    if (!test || test.isConcurrent) return undefined;
    const ended = file.end(test, outcomeOf(running!, globals.expect.getState().suppressedErrors));
    // Jest does not call a test that has errors, and this one may have more trials.
    return file.trials ? ended.finally(() => (running!.errors.length = 0)) : ended;
  }

  async function afterAll(): Promise<void> {
    try {
      // Jest 29 calls no hooks around concurrent tests.
      for (const [ran, test] of tests)
        if (test.isConcurrent && ran!.status === 'done') await file.end(test, outcomeOf(ran!));
    } finally {
      stopWatchingMocks();
      await file.finish();
    }
  }

  results.onStart = () => {
    // Our hooks must run last. Even an empty hook before Testing Library's cleanup would let more promises resolve.
    const isLast = ({ fn }: { fn: unknown }): number => Number(fn === afterEach || fn === afterAll);
    state.rootDescribeBlock.hooks.sort((a, b) => isLast(a) - isLast(b));
  };

  globals.beforeAll(() => {
    const { rootDescribeBlock: root } = state;
    const all = testsIn(root);
    // Jest 29 starts all concurrent tests at once, alongside the file's other tests.
    const isConcurrent = all.some(([{ concurrent }]) => concurrent);
    for (const [test] of all) tests.set(test, { own: test, isConcurrent, timeout: test.timeout ?? state.testTimeout });
    const { trials } = file;
    if (trials) repeatTests(root, (test) => ((test.timeout = HOOK_TIMEOUT), trials.timesOf(test)));
    file.start();
    if (isConcurrent) file.begin({ own: root, isConcurrent });
  }, HOOK_TIMEOUT);

  globals.beforeEach(() => {
    const running = state.currentlyRunningTest;
    const test = tests.get(running);
    if (!running || !test || test.isConcurrent) return;
    file.begin(test);
    watchErrors(file, running);
    watchSnapshots(environment.recorder, globals.expect.getState().snapshotState);
    // Jest runs a generator function itself, so we cannot wrap it.
    if (Object.prototype.toString.call(running.fn) === '[object GeneratorFunction]') file.current?.enter();
    else restore = patchValue(running, 'fn', watchFunction(file, running.fn));
  });
  globals.afterEach(afterEach, HOOK_TIMEOUT);
  globals.afterAll(afterAll, HOOK_TIMEOUT);
}
