import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { undoAll, type Undo } from '../../record/core/patch';
import { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import { captureStack, forgetFrames } from '../../record/core/site';
import { selectorProbe } from '../../record/libraries/checked-calls';
import { interceptMockAdapter } from '../../record/libraries/axios-mock-adapter';
import { mockProbe } from '../../record/libraries/mock-functions';
import { mswNodeProbe } from '../../record/libraries/msw-node';
import { rxjsProbe } from '../../record/libraries/rxjs';
import { storybookProbe } from '../../record/libraries/storybook';
import { TestCalls } from '../../record/libraries/test-calls';
import { testingLibraryProbe } from '../../record/libraries/testing-library';
import { watchDomExports, watchReactExports } from '../../record/libraries/testing-library-exports';
import { framesOf } from '../../record/locate/frames';
import { Locator } from '../../record/locate/locator';
import { promiseProbe } from '../../record/probes/browser-promises';
import { fileProbe } from '../../record/probes/files';
import { inputProbe } from '../../record/probes/inputs';
import { screenProbe } from '../../record/probes/screen';
import { secretProbe } from '../../record/probes/secret-typing';
import { xhrProbe } from '../../record/probes/xhr';
import { reactProbe } from '../../record/react/probe';
import { schedulerProbe } from '../../record/react/scheduler';
import { RUN } from '../preload/protocol';
import { DanglingCallbacks } from './dangling-callbacks';
import { HeldWarnings } from './held-warnings';
import { InterceptedMocks } from '../../record/libraries/intercepted-mocks';
import { ClockWatch } from './leftovers/clock';
import { Leftovers } from '../../record/leftovers/leftovers';
import { MockWatch } from './leftovers/mocks';
import { watchHandlers } from './leftovers/msw-handlers';
import { actionWatcher, actWatcher, elementWatcher, pageWatcher } from './leftovers/page';
import { StoreWatch } from '../../record/leftovers/stores';
import { TeardownWatch } from './leftovers/teardown';
import { nodeNatives } from './natives';
import { resumeProbe } from './open-checks';
import { OwnPromises } from './own-promises';
import { readPageGlobals } from './page-globals';
import { createPromiseContext } from './promise-context';
import { anyTimersProbe, deferralProbe, replacedFetchProbe, replacedXhrProbe } from './replaced-globals';
import { rejectionProbe } from './rejections';
import type { Runner } from './runner';
import { RunnerSources } from './sources';
import { SWEEP } from './trials';
import { WokenLibraries } from './woken-libraries';

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** The recorder for one global object. With Vitest's `isolate: false`, many test files share it. */
export class Environment {
  /** Read once, because tests may change the working directory. */
  readonly project = process.cwd();
  readonly recorder: Recorder;
  readonly contexts = createPromiseContext();
  /** The locator for the test file that is running. */
  locator!: Locator;
  /** True once a React renderer has loaded and connected to the recorder. */
  hasReact = false;
  /** The open waits of earlier tests, with one list for each test. Any open wait keeps the act flag off. */
  leftWaits: Recording['waits'][] = [];
  readonly leftovers: Leftovers;
  readonly teardown: TeardownWatch;
  readonly clocks: ClockWatch;
  readonly promises: OwnPromises;
  readonly callbacks: DanglingCallbacks;
  /** Only under `act-timeline run`. */
  readonly warnings?: HeldWarnings;
  /** Only under `act-timeline failures`. */
  readonly intercepted?: InterceptedMocks;
  /** Only while it runs trials. The coverage has to begin before a library is loaded. */
  readonly libraries?: WokenLibraries;
  private testingLibrary?: Record<string, unknown>;
  private readonly mocks: MockWatch;
  /** Saved before any test can replace it. */
  private readonly prepareStackTrace = Error.prepareStackTrace;
  private readonly calls: TestCalls;
  private page?: { document: Document; undo: Undo };

  constructor(readonly runner: Runner) {
    const recorder = (this.recorder = new Recorder(this.contexts, nodeNatives()));
    const calls = (this.calls = new TestCalls(recorder));
    globalThis.__ACT_TIMELINE_RECORDER__ = recorder;
    recorder.install([reactProbe, testingLibraryProbe, storybookProbe, rxjsProbe, secretProbe, screenProbe]);
    if (recorder.react) recorder.react.onRenderer = () => this.onRenderer();
    const leftovers = (this.leftovers = new Leftovers(recorder));
    this.teardown = new TeardownWatch(recorder);
    this.clocks = new ClockWatch(leftovers, runner.api);
    this.promises = new OwnPromises(recorder);
    this.callbacks = new DanglingCallbacks(recorder);
    if (SWEEP in process.env) this.intercepted = new InterceptedMocks(recorder, runner.api);
    if (process.env[SWEEP]) this.libraries = new WokenLibraries();
    this.mocks = new MockWatch(leftovers, runner, (mock) => this.intercepted?.add(mock));
    if (RUN in process.env) this.warnings = new HeldWarnings(runner.onHeldBack);
    runner.wrapModules([
      ['msw', 'lib/node/index.js', (exports) => (watchHandlers(leftovers, exports), exports)],
      ['@testing-library/dom', 'dist/index.js', (exports) => watchDomExports(recorder, calls, exports)],
      [
        '@testing-library/react',
        'dist/pure.js',
        (exports) => (this.testingLibrary = watchReactExports(recorder, exports)),
      ],
    ]);
    if (this.intercepted)
      runner.wrapModules([
        ['axios-mock-adapter', 'src/index.js', (exports) => (interceptMockAdapter(recorder, exports), exports)],
      ]);
  }

  /** Unmounts what Testing Library has rendered, for a suite that does not do so after each test. */
  cleanUp(): void {
    (this.testingLibrary?.cleanup as (() => void) | undefined)?.();
  }

  /** Patches the globals that libraries keep a reference to as they load. Call it before each test file's imports. */
  patchPage(): void {
    const { recorder, runner } = this;
    // The worker may be reused for a file that has been edited since.
    forgetFrames();
    this.locator = new Locator(recorder, new RunnerSources(this.project, OWN_FOLDER, runner, this.prepareStackTrace));
    if (this.page?.document === globalThis.document) return;
    this.page?.undo();
    readPageGlobals();
    recorder.natives = nodeNatives();
    const probes = [anyTimersProbe(runner.api), deferralProbe, replacedFetchProbe, xhrProbe, replacedXhrProbe];
    this.page = { document, undo: recorder.install([...probes, schedulerProbe, inputProbe, selectorProbe]) };
  }

  /** Patches objects that the whole process may share, while a file's tests run. Returns a function that undoes it. */
  start(): Undo {
    const { recorder, runner } = this;
    const mocks = mockProbe(runner.api, runner.eachMock);
    const probes = [
      mswNodeProbe,
      promiseProbe,
      resumeProbe,
      fileProbe,
      rejectionProbe(this.promises),
      mocks,
      ...runner.probes(this.calls),
    ];
    probes.push({ name: 'promise', install: () => this.callbacks.install() });
    probes.push({ name: 'leftovers', install: () => this.watchLeftovers() });
    return undoAll([this.contexts.start(), recorder.install(probes)]);
  }

  private watchLeftovers(): Undo {
    const { leftovers, runner } = this;
    for (const exports of runner.loadedModules?.(/[\\/]msw[\\/]lib[\\/]node[\\/]index\./) ?? [])
      watchHandlers(leftovers, exports);
    const watchers = [elementWatcher, actWatcher, actionWatcher, pageWatcher].map((create) => create(leftovers));
    for (const watcher of [...watchers, new StoreWatch(leftovers), this.clocks, this.mocks, this.teardown])
      leftovers.watchers.add(watcher);
    return undoAll([this.clocks.install(runner.clockInstallers()), this.promises.install(), () => leftovers.clear()]);
  }

  /** We can reach React 18's act queue and class components only through the `react` module that the renderer uses. */
  private onRenderer(): void {
    this.hasReact = true;
    const renderer = framesOf(captureStack(undefined, 12).stack ?? '').find(({ url }) => !url.startsWith(OWN_FOLDER));
    try {
      this.recorder.react!.connect(this.runner.requireActual('react', renderer!.url));
    } catch {
      // The first commit will report that this copy of React cannot be observed.
    }
  }
}
