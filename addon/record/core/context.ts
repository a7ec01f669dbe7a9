import type { EventOf, Story, TraceEvent } from '../../trace/events';
import type { Secrets } from '../secrets/secrets';
import type { Site, Stack } from './site';

/** One mounted React tree. It can span several runs, because Fast Refresh starts a run without remounting. */
export interface Mount {
  story: Story;
  /** The host abandoned the story while its play function was running. */
  aborted?: boolean;
  /** The test has not begun. Work that `beforeAll` starts is meant to outlive a test. */
  isBeforeAll?: boolean;
  /** Set if the test failed, since its code may still be running (after a timeout, say). Describes all of that work. */
  afterFailure?: Leftover;
  /** A trial has stopped the test, so none of its code may touch the page again. */
  isStopped?: boolean;
  /** Set if the test ended without unmounting its components. Says whether they are still mounted. */
  isLeftMounted?: () => boolean;
  /** One of the tree's components has effects or lifecycle methods. */
  hasEffects?: boolean;
}

/** Identifies a run in a context. A timer can outlive its run, and must not keep the run's events in memory. */
export interface RunKey {
  mount: Mount;
}

/** The details that we report if this work leaks into a later story. */
export interface Leftover extends Pick<EventOf<'leak'>, 'work' | 'component'> {
  mount: Mount;
  label: string;
  site?: Site;
  /** The label, and whatever the work does later, may contain secrets from the original story. */
  secrets: Secrets;
}

/** One of the timers in a chain of causes. */
export interface ChainedTimer extends Pick<EventOf<'timer'>, 'type' | 'delay'> {
  callback: unknown;
  top: Stack;
  called: Stack;
  event?: EventOf<'timer'>;
}

/** The work that a chain of causes has passed through since the test's own code last ran. */
export interface Chain {
  timers?: readonly ChainedTimer[];
  requests?: readonly string[];
  /** How many 0 ms timers there have been since the last request. */
  deferrals?: number;
  /** The animation frames, or tasks of one type, that have directly started one another. */
  streak?: { type: string; count: number; since: number };
}

/** What the updates that store a response need to know about its request. */
export interface ResponseFacts {
  request: number;
  /** The body as the application read it. Kept only if a later request was made meanwhile. */
  body?: unknown;
  isOvertaken?: boolean;
}

/** Says whose code is running, and what caused it to run. */
export interface Context {
  /** `play` includes loaders and `beforeEach`. `tool` is the host, Testing Library or this addon. `mock` is MSW. */
  owner: 'app' | 'play' | 'tool' | 'mock';
  run?: RunKey;
  /** This is a function so that an input or an effect is recorded only when it causes another event. */
  cause?: () => TraceEvent | undefined;
  /** No probe knows how this code came to run. */
  unknown?: boolean;
  /** A real user's input caused this code to run. */
  byUser?: boolean;
  /** The component whose render or effect began the chain. */
  starter?: { name: string; id: number };
  /** The test step that this code runs inside. */
  step?: EventOf<'step'>;
  /** An `act` scope that opens here belongs to Testing Library, although no step was recorded. */
  isLibraryAct?: boolean;
  /** The work that led to this code, from which we recognise a loop. */
  chain?: Chain;
  /** The response that this code is handling. */
  response?: ResponseFacts;
  /** An interval or a loop of timers caused this code to run. */
  repeating?: boolean;
  /** Timers that this code sets do not use the virtual clock. */
  realTime?: boolean;
  leftover?: Leftover;
  /** This code belongs to an earlier story that is still on screen, and is not recorded. */
  stale?: boolean;
  /** This code is a loader or hook of a story on a docs page, and runs while another story is being recorded. */
  ofDocs?: boolean;
  /** This code is a scheduler's task. If React commits during the task, the commit causes whatever runs next. */
  isSchedulerTask?: boolean;
  /** The fiber that React was working on when the context was created. */
  fiber?: unknown;
  /** The stack of the browser API call whose promise this code was awaiting. */
  begun?: Stack;
  /** Called with the delay that a mock's handler is about to wait for. */
  onDelay?: (delay: number) => void;
  /** Called when a mock sends a request of its own. */
  onSend?: (method: string, url: string) => void;
}

export const TOOLING: Context = { owner: 'tool' };

/** Application code, as far as anyone can tell, with no known cause. */
export const UNKNOWN: Context = { owner: 'app', unknown: true };

/** Creates the context for application code that was caused by code in `parent`. */
export const follow = (parent: Context, own: Partial<Context>): Context => ({
  owner: 'app',
  run: parent.run,
  cause: parent.cause,
  byUser: parent.byUser,
  starter: parent.starter,
  chain: parent.chain,
  response: parent.response,
  repeating: parent.repeating,
  realTime: parent.realTime,
  leftover: parent.leftover,
  stale: parent.stale,
  ...own,
});

/** Creates the context for a scheduler's task that was posted in `parent`. Spread syntax is much slower here in V8. */
export const schedulerContext = (parent: Context): Context =>
  Object.assign({}, parent, { unknown: false, isSchedulerTask: true, fiber: undefined });

/** Work that an earlier story's work started still belongs to that earlier story. */
export const leftoverOf = ({ leftover }: Context, own: Leftover): Leftover | undefined =>
  leftover && leftover.mount !== own.mount ? leftover : own.mount.isBeforeAll ? undefined : own;

/** The fields that say where a piece of work came from. */
export const startedIn = (context: Context): { cause?: number; component?: string; instance?: number } => ({
  cause: context.cause?.()?.id,
  component: context.starter?.name,
  instance: context.starter?.id,
});

export function lazily<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
