import type { AsyncContext } from './async-context';
import { TOOLING, type Context, type Mount } from './context';
import { EarlierLoads } from './earlier-loads';
import type { Library, ReactView, TestModule } from './library';
import { captureNatives, type Natives } from './natives';
import { OpenRequests } from './open-requests';
import { undoAll, type Undo } from './patch';
import { Recording } from './recording';
import { captureStack } from './site';

/** One source of events. */
export interface Probe {
  /** For messages, as in "the timer probe failed". */
  name: string;
  install(recorder: Recorder): Undo;
}

/** The state that the probes share and that lasts across runs. Each page or test environment has one recorder. */
export class Recorder {
  /** The run that the probes write to. */
  run: Recording | undefined;
  /** The reason that a story is shown without being recorded. */
  idle: 'docs' | 'disabled' | undefined;
  react: ReactView | undefined;
  testModule: TestModule | undefined;
  readonly openRequests = new OpenRequests();
  readonly earlierLoads = new EarlierLoads();
  /** The context that caused an event or a script, if a probe knows it. */
  readonly eventContexts = new WeakMap<object, Context>();
  /** The same for all events of a target. A listener would not do, since the application's listeners may run first. */
  readonly targetContexts = new WeakMap<EventTarget, (event: Event) => Context | undefined>();
  /**
   * These find work that starts without notice, such as a CSS transition. They run before each check for pending work.
   */
  readonly workFinders = new Set<(run: Recording) => void>();
  /** These patch again the globals that fake timers or MSW replace. They run before each step and `act` scope. */
  readonly patchRenewers = new Set<() => void>();
  /** Whether the application listens for one of these events on the target or, if they bubble, on an ancestor. */
  isListenedTo: ((target: EventTarget, types: readonly string[]) => boolean) | undefined;
  /** The context of a listener that the platform itself called. */
  contextOfEvent: ((event: Event, run: Recording) => Context) | undefined;
  /** If the runner's fake clock has a timer, returns the function that advances the clock to it. */
  nextFakeTimer: (() => (() => void) | undefined) | undefined;
  /** If the runner's fake clock has a timer, advances the clock and returns true. */
  advanceFakeClock: ((ms: number) => boolean) | undefined;
  /** How many calls of `expect` have had no matcher so far. */
  unmatchedExpects: (() => number) | undefined;
  /** True while the toolkit opens an `act` scope. The toolkit records its scopes itself. */
  isToolkitAct = false;
  /** The first frame of this stack names the recorder's own script. */
  readonly ownStack = captureStack(undefined, 1).stack ?? '';

  private readonly libraries = new Set<Library>();
  private readonly runListeners = new Set<(run: Recording) => void>();
  private readonly installFaults = new Map<string, unknown>();

  /** `contexts` is the host's way to follow causes. */
  constructor(
    readonly contexts: AsyncContext<Context>,
    public natives: Natives = captureNatives(),
  ) {}

  /** A probe that throws is reported on every run, and the others still work. */
  install(probes: readonly Probe[]): Undo {
    return undoAll(
      probes.map((probe) => {
        try {
          return probe.install(this);
        } catch (error) {
          this.installFaults.set(probe.name, error);
          return () => this.installFaults.delete(probe.name);
        }
      }),
    );
  }

  addLibrary(library: Library): Undo {
    this.libraries.add(library);
    return () => this.libraries.delete(library);
  }

  /** Asks each library in turn, and returns the first answer that is not `undefined`. */
  askLibraries<Result>(ask: (library: Library) => Result | undefined): Result | undefined {
    for (const library of this.libraries) {
      const result = ask(library);
      if (result !== undefined) return result;
    }
    return undefined;
  }

  /** Calls `listener` as each run begins. */
  onRun(listener: (run: Recording) => void): Undo {
    this.runListeners.add(listener);
    return () => this.runListeners.delete(listener);
  }

  /** `canvas` is the element that the story renders into. */
  begin(mount: Mount, canvas: Element): Recording {
    const run = (this.run = new Recording(mount, canvas, this.natives, this.contexts));
    this.installFaults.forEach((error, probe) => run.reportFault(`${probe} probe`, error));
    for (const listener of this.runListeners) this.observe('set-up', listener);
    return run;
  }

  /** Runs a probe's code if there is a run. If it throws, the probe is switched off and the story continues. */
  observe<Result>(probe: string, work: (run: Recording) => Result): Result | undefined {
    const { run } = this;
    if (!run || run.failedProbes.has(probe)) return undefined;
    try {
      return work(run);
    } catch (error) {
      run.failedProbes.add(probe);
      run.reportFault(`${probe} probe`, error);
      return undefined;
    }
  }

  renewPatches(): void {
    for (const renew of this.patchRenewers) this.observe('set-up', renew);
  }

  /** Sets the context that caused an event. Call this from a listener that runs before the application's listeners. */
  setEventContext(event: Event, context: Context): void {
    this.eventContexts.set(event, context);
    // In Node an event is dispatched by a timer or a promise, which has a context of its own.
    if (this.contexts.promises) this.contexts.enter(context);
  }

  /** Runs code whose timers are left out of the trace and stay on real time. */
  asTooling<Result>(work: () => Result): Result {
    return this.contexts.within(TOOLING, work);
  }

  /** Sends a request for the addon itself, which bypasses mocks. */
  fetch(url: string, signal?: AbortSignal): Promise<Response> {
    return this.natives.fetch(url, { signal, headers: this.askLibraries(({ bypassHeaders }) => bypassHeaders) });
  }
}

declare global {
  /** The recorder loads before React, in a bundle of its own. The other bundles find it here. */
  var __ACT_TIMELINE_RECORDER__: Recorder | undefined;
}
