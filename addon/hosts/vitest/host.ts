// Records the tests of a file under Vitest.
import Module, { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { patchMethod, patchValue, undoAll } from '../../record/core/patch';
import type { Probe } from '../../record/core/recorder';
import { runStep } from '../../record/core/steps';
import { watchTries } from '../../record/libraries/checked-calls';
import { isMockFunction } from '../../record/libraries/mock-functions';
import type { TestCalls } from '../../record/libraries/test-calls';
import { HELD_BACK } from '../preload/protocol';
import { Environment } from '../runners/environment';
import { mapAppliedTwice } from '../runners/mapped-twice';
import type { ModuleWrap, Runner, Test } from '../runners/runner';
import { watchSnapshots, type SnapshotState } from '../runners/snapshot-steps';
import { TestFile } from '../runners/test-file';
import {
  addToError,
  isImporting,
  loadedModules,
  repeatTest,
  sendLog,
  testsIn,
  type Callable,
  type Methods,
  type Task,
} from './internals';
import type { VitestLog } from './results';

interface TestContext {
  task: Task;
  onTestFinished(hook: () => unknown, timeout?: number): void;
}

/** What the setup file imports from Vitest. */
export interface VitestApi {
  beforeEach(hook: (context: TestContext) => void, timeout?: number): void;
  vi: Methods;
  expect: { getState(): { snapshotState?: SnapshotState; assertionCalls: number } };
  chai: { Assertion: { prototype: Methods }; util: { flag(assertion: unknown, name: string): unknown } };
  /** The prototype of the class that runs tests. */
  runner: object;
  getTestFunction(task: Task): () => unknown;
}

/** For a hook with a timeout, Vitest calls `setTimeout`, and a test's spy would count that call. */
const NO_TIMEOUT = 0;

/** Vitest lets Node load Testing Library, and Node loads it as CommonJS. */
function wrapModules(wraps: ModuleWrap[]): void {
  patchMethod(Module.prototype as unknown as Methods, '_compile', (compile) => {
    return function (...args) {
      const result = compile.apply(this, args);
      const path = String(args[1]).replaceAll('\\', '/');
      const module = this as unknown as { exports: Record<string, unknown> };
      const wrap = wraps.find(([name, file]) => path.endsWith(`/${name}/${file}`))?.[2];
      if (wrap) module.exports = wrap(module.exports);
      return result;
    };
  });
}

/** Captures the set of mocks that `vi.clearAllMocks` iterates. The set appears empty to it, so no mock is cleared. */
function mockRegistry({ vi }: VitestApi): Set<unknown> {
  const sets: Set<unknown>[] = [];
  function take(this: Set<unknown>): Iterator<unknown> {
    sets.push(this);
    return [].values();
  }
  const undo = undoAll([Symbol.iterator, 'forEach'].map((key) => patchValue(Set.prototype, key, take)));
  try {
    vi.clearAllMocks!();
  } finally {
    undo();
  }
  return sets[0] ?? new Set();
}

/** `vi.waitFor` and `vi.waitUntil` poll as Testing Library's waits do, but leave the act flag on. */
const waitProbe = ({ vi }: VitestApi): Probe => ({
  name: 'step',
  install: (recorder) =>
    undoAll(
      ['waitFor', 'waitUntil'].map((method) =>
        patchMethod(vi, method, (original) => {
          return function (callback, options) {
            const name = `vi.${method}`;
            const timeout =
              (typeof options === 'number' ? options : (options as { timeout?: number })?.timeout) ?? 1_000;
            return runStep(
              recorder,
              () => ({ type: 'wait', name, label: `${name}(ƒ)`, timeout, unknownToReact: true }),
              (own) => {
                const check = own ? watchTries(recorder, own, callback as () => unknown) : callback;
                return original.call(this, check, options);
              },
            );
          };
        }),
      ),
    ),
});

const expectProbe = ({ chai }: VitestApi, calls: TestCalls): Probe => ({
  name: 'assertion',
  install() {
    const { prototype } = chai.Assertion;
    // Skip snapshot matchers, because an inline snapshot finds its source location from the stack.
    const matchers = Object.getOwnPropertyNames(prototype).filter(
      (key) => /^to(?!.*Snapshot|String$)[A-Z]/.test(key) && Object.getOwnPropertyDescriptor(prototype, key)!.writable,
    );
    return undoAll(
      matchers.map((key) => {
        const apply: ProxyHandler<Callable>['apply'] = (target, assertion, args) => {
          const flag = (name: string): unknown => chai.util.flag(assertion, name);
          const invoke = (): unknown => Reflect.apply(target, assertion, args);
          // `expect.poll` calls the matcher repeatedly until it passes, so we do not record each call.
          if (flag('poll')) return invoke();
          return calls.assert(flag('object'), flag('negate') ? ['not'] : [], key, args, invoke);
        };
        return patchValue(prototype, key, new Proxy(prototype[key]!, { apply }));
      }),
    );
  },
});

/** Each of Chai's matchers calls `assert`. */
const unmatchedProbe = ({ chai, expect }: VitestApi): Probe => ({
  name: 'assertion',
  install(recorder) {
    let matched = 0;
    const count: ProxyHandler<Callable>['apply'] = (target, receiver, args) => (
      matched++,
      Reflect.apply(target, receiver, args)
    );
    const { prototype } = chai.Assertion;
    const unmatched = (): number => expect.getState().assertionCalls - matched;
    return undoAll([
      patchValue(prototype, 'assert', new Proxy(prototype.assert!, { apply: count })),
      patchValue(recorder, 'unmatchedExpects', unmatched),
    ]);
  },
});

const mockIn = (entry: unknown): unknown => (entry instanceof WeakRef ? entry.deref() : entry);

function runnerOf(api: VitestApi): Runner {
  const mocks = mockRegistry(api);
  return {
    name: 'vitest',
    api: 'vi',
    setupOption: 'setupFiles',
    noFlag: "Testing Library sets it, and cleans up after each test, only with globals: true in Vitest's config.",
    wrapModules,
    isImporting,
    mapAppliedTwice,
    requireActual: (name, from) => createRequire(from.startsWith('file:') ? fileURLToPath(from) : from)(name),
    eachMock(visit) {
      for (const entry of mocks) {
        const mock = mockIn(entry);
        if (isMockFunction(mock)) visit(mock);
      }
    },
    onNewMock(watch) {
      const see = (value: unknown): unknown => (isMockFunction(value) && watch(value), value);
      for (const name of ['fn', 'spyOn', 'mocked'])
        patchMethod(
          api.vi,
          name,
          (original) =>
            (...args) =>
              see(original.apply(api.vi, args)),
        );
      // Vitest creates the mocks of an automocked module by itself.
      return () => mocks.forEach((entry) => see(mockIn(entry)));
    },
    nextImplementation: (mock) => (mock as unknown as Methods).getMockImplementation!(),
    clockInstallers: () => [api.vi],
    loadedModules,
    probes: (calls) => [waitProbe(api), expectProbe(api, calls), unmatchedProbe(api)],
    onHeldBack: HELD_BACK in process.env ? (text) => sendLog(HELD_BACK + text) : undefined,
    beforeEach: (hook) => api.beforeEach(hook, NO_TIMEOUT),
  };
}

/** What a worker keeps from file to file, under `isolate: false`. */
let worker: { environment: Environment; file?: TestFile; tests: Map<Task, Test> } | undefined;

/** These patches are never undone, since Vitest keeps a reference to some of these methods. */
function watchRunner(api: VitestApi, state: NonNullable<typeof worker>): void {
  const runner = api.runner as Methods;
  patchValue(runner, 'runTask', (task: Task): unknown => {
    const { file, tests } = state;
    const call = api.getTestFunction(task);
    const run = tests.get(task)?.isConcurrent === false ? file?.current : undefined;
    return run ? run.play(call, file!.settings) : call();
  });
  patchMethod(runner, 'onBeforeRunSuite', (original) => {
    return function (...args) {
      const suite = args[0] as Task;
      if (suite === suite.file && state.file) {
        for (const [task] of testsIn(suite))
          state.tests.set(task, {
            own: task,
            isConcurrent: task.concurrent === true,
            timeout: task.timeout || undefined,
          });
        state.file.start();
      }
      const result = original.apply(this, args);
      // The file's log knows its tests only now.
      const trials = suite === suite.file ? state.file?.trials : undefined;
      if (trials) for (const task of state.tests.keys()) repeatTest(task, trials.timesOf(task));
      return result;
    };
  });
  patchMethod(runner, 'onAfterRunSuite', (original) => {
    return function (...args) {
      const suite = args[0] as Task;
      if (suite !== suite.file) return original.apply(this, args);
      const finished = state.file?.finish();
      state.file = undefined;
      state.tests.clear();
      return finished ? finished.then(() => original.apply(this, args)) : original.apply(this, args);
    };
  });
}

/** Records the tests of the file that Vitest is about to load. */
export function startVitest(api: VitestApi, results: VitestLog): void {
  if (!worker) watchRunner(api, (worker = { environment: new Environment(runnerOf(api)), tests: new Map() }));
  const { environment, tests } = worker;
  const file = (worker.file = new TestFile(environment, results.log));
  /**
   * Our errors for `test.fails` tests. If a hook threw such an error, Vitest would treat it as the expected failure.
   */
  const keptBack = new Map<Task, Error>();
  results.explainUnhandled = () => file.explainUnhandled();
  results.beforeResult = (task) => {
    const error = keptBack.get(task);
    if (!error || task.result?.state !== 'pass') return;
    Object.assign(task.result, { state: 'fail', errors: [{ name: 'Error', message: error.message, stack: '' }] });
  };

  api.beforeEach(({ task, onTestFinished }) => {
    const test = tests.get(task);
    if (!test) return;
    // Errors from earlier attempts and repeats stay in the list.
    const earlierErrors = task.result?.errors?.length ?? 0;
    file.begin(test);
    watchSnapshots(environment.recorder, api.expect.getState().snapshotState);
    // `onTestFinished` runs after every `afterEach` hook, whatever hook order the project has configured.
    onTestFinished(() => {
      const { state, pending, errors = [], retryCount = 0, repeatCount } = task.result!;
      const thrown = errors.length > earlierErrors ? { error: errors[earlierErrors] } : undefined;
      const ended = file.end(test, {
        failure: !task.fails ? thrown : thrown ? undefined : { error: 'The test was expected to fail, and passed.' },
        attempt: retryCount + 1,
        repeat: repeatCount,
        isSkipped: pending || state === 'skip',
        addToFailure: (text) => !task.fails && addToError(thrown?.error, text),
      });
      return task.fails ? ended.catch((error: Error) => void keptBack.set(task, error)) : ended;
    }, NO_TIMEOUT);
  }, NO_TIMEOUT);
}
