import type { EventOf, RequestEvent, Story, TraceEvent } from '../trace/events';

// The recorder is a classic script at the top of the preview's page, since it has to be there before React is.
// Every other bundle reaches it through this interface and keeps its per-story state on the run.

/** What becomes of a request: the real answer, a network error, or an empty answer with this status. */
export type Ruling = 'deliver' | 'fail' | { status: number };

/** One of the application's requests, as it was made. Nothing here is redacted, and none of it is stored. */
export interface Exchange {
  readonly event: RequestEvent;
  readonly method: string;
  /** Absolute. */
  readonly url: string;
  /** What was passed to `fetch` or `send`. For a `Request`, a clone's text once that has been read. */
  readonly body: unknown;
  /** Resolves when the real answer or error is there, even if a gate still keeps it from the application. */
  readonly arrived: Promise<void>;
  /** Resolves when the application has been told: answered, failed or aborted. */
  readonly ended: Promise<void>;
  /** Neither `settled()` nor the settle window waits for a held request. The trace marks it for good. */
  setHeld(held: boolean): void;
}

/**
 * Asked as each request starts. A ruling given at once takes the place of the request, which is never sent.
 * A promise lets the request go out and keeps its answer back until it resolves. Abort works throughout.
 */
export type Gate = (exchange: Exchange) => Ruling | Promise<Ruling> | undefined;

/** Takes over the application's timers. Returns the function that cancels one. */
export type VirtualTimers = (type: EventOf<'timer'>['type'], delay: number, fire: (time: number) => void) => () => void;

export interface RunEvents {
  /** An event was added. Source lines and state names are not on it yet. */
  event: TraceEvent;
  /** An event was added or has changed. */
  change: TraceEvent;
  /** React has committed, and the DOM shows it. */
  commit: EventOf<'commit'>;
  /** The settle window has closed. Recording goes on. */
  close: undefined;
  /** The story is gone or runs anew: undo everything. */
  end: undefined;
}

/** One run of one story. */
export interface Run {
  readonly id: string;
  readonly story: Story;
  /** As recorded: complete but for source lines, state names and the last pass of redaction. */
  readonly events: readonly TraceEvent[];
  readonly exchanges: readonly Exchange[];
  readonly gates: Set<Gate>;
  /** Asked when a wait or a `userEvent` call has succeeded. A promise keeps the step open, and play paused. */
  readonly pauses: Set<(step: EventOf<'step'>) => Promise<void> | undefined>;
  /** Asked when a wait is about to time out. A positive answer gives it that many more milliseconds. */
  grace?: (step: EventOf<'step'>) => number;
  /** See `Trace.experiment`. */
  experiment?: string;
  virtualTimers?: VirtualTimers;
  /** Milliseconds of real time since the story began. */
  now(): number;
  /** Listeners run as tooling. One that throws is removed and reported as unobserved. */
  on<Name extends keyof RunEvents>(name: Name, listener: (payload: RunEvents[Name]) => void): () => void;
  /** Replaces the secrets seen so far in this run, such as what was typed into a password field. */
  redact(text: string): string;
}

/** The browser's own functions: never recorded, faked or gated. */
export interface Natives {
  setTimeout(callback: () => void, delay?: number): number;
  clearTimeout(id: number | undefined): void;
  sleep(delay?: number): Promise<void>;
  /** Also passes MSW by. */
  fetch(url: string, init?: RequestInit): Promise<Response>;
  now(): number;
}

export interface Recorder {
  readonly natives: Natives;
  /** Absent between stories, in docs mode and under `disable: true`. */
  readonly run: Run | undefined;
  /** Runs code whose timers are left out of the trace and stay on real time. */
  asTooling<Result>(work: () => Result): Result;
  /** Whether React has something to render, or the application is reading a body. */
  isDigesting(): boolean;
  /** The outermost DOM elements that a component instance shows now. */
  elementsOf(instance: number): Element[];
}
