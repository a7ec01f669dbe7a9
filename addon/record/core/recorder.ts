import type { AsyncContext } from './async-context';
import { TOOLING, type Context, type Mount } from './context';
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

/** What the probes share, and what lasts from run to run. A page or a test environment has one. */
export class Recorder {
  /** The run that the probes write to. */
  run: Recording | undefined;
  /** Why there is no run, when a story is shown all the same. */
  idle: 'docs' | 'disabled' | undefined;
  react: ReactView | undefined;
  testModule: TestModule | undefined;
  readonly openRequests = new OpenRequests();
  /** What an event or a script follows from, where a probe knows. */
  readonly eventContexts = new WeakMap<object, Context>();
  /** The same for all events of a target. A listener of ours could come too late: the application's may be older. */
  readonly targetContexts = new WeakMap<EventTarget, (event: Event) => Context | undefined>();
  /** For work that begins unannounced, as a CSS transition does. They are called before each look at what is pending. */
  readonly workFinders = new Set<(run: Recording) => void>();
  /** For globals that a test replaces, as fake timers and MSW do. They are called before each step and `act` scope. */
  readonly patchRenewers = new Set<() => void>();
  /** Whether the application listens for one of these events on the target or, if they bubble, above it. */
  isListenedTo: ((target: EventTarget, types: readonly string[]) => boolean) | undefined;
  /** The context of a listener that the platform itself called. */
  contextOfEvent: ((event: Event, run: Recording) => Context) | undefined;
  /** The `act` scope that opens now is the toolkit's, which records its own. */
  isToolkitAct = false;
  /** Its first frame names the recorder's own script. */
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

  /** What the first library that knows says. */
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

  /** Runs a probe's own code, if there is a run. An exception switches the probe off, and the story goes on. */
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

  /** Says, from a listener that runs before the application's, what an event follows from. */
  setEventContext(event: Event, context: Context): void {
    this.eventContexts.set(event, context);
    // In Node an event is dispatched by a timer or a promise, which has a context of its own.
    if (this.contexts.promises) this.contexts.enter(context);
  }

  /** Runs code whose timers are left out of the trace and stay on real time. */
  asTooling<Result>(work: () => Result): Result {
    return this.contexts.within(TOOLING, work);
  }

  /** A request of the addon's own, which no mock sees. */
  fetch(url: string, signal?: AbortSignal): Promise<Response> {
    return this.natives.fetch(url, { signal, headers: this.askLibraries(({ bypassHeaders }) => bypassHeaders) });
  }
}

declare global {
  /** The recorder loads before React, in a bundle of its own. The other bundles find it here. */
  var __ACT_TIMELINE_RECORDER__: Recorder | undefined;
}
