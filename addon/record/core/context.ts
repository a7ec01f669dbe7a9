import type { EventOf, Story, TraceEvent } from '../../trace/events';
import type { Secrets } from '../secrets/secrets';
import type { Site, Stack } from './site';

/** One mounted tree, which several runs can show: Fast Refresh starts a run, but mounts nothing. */
export interface Mount {
  story: Story;
  /** The host gave it up in the middle of play. */
  aborted?: boolean;
  /** Its test has not begun. What `beforeAll` starts is meant to outlive a test. */
  isBeforeAll?: boolean;
  /** Its test has failed, so its code may not have ended, as after a timeout. This stands for all that it still does. */
  afterFailure?: Leftover;
  /** One of its components has effects or lifecycle methods. */
  hasEffects?: boolean;
}

/** A run as its contexts remember it. Timers can outlive a run, and must not keep its events in memory. */
export interface RunKey {
  mount: Mount;
}

/** What to say of a piece of work if it lands in a later story. */
export interface Leftover extends Pick<EventOf<'leak'>, 'work' | 'component'> {
  mount: Mount;
  label: string;
  site?: Site;
  /** Its label, and what it goes on to do, may hold its own story's secrets. */
  secrets: Secrets;
}

/** A timer that the chain has passed through. */
export interface TimerLink extends Pick<EventOf<'timer'>, 'type' | 'delay'> {
  callback: unknown;
  top: Stack;
  called: Stack;
}

/** A request, as the updates that store its response know it. */
export interface ResponseFacts {
  request: number;
  /** The body as the application read it. Kept only if a later request was made meanwhile. */
  body?: unknown;
  isOvertaken?: boolean;
}

/** Whose code is running, and what it follows from. */
export interface Context {
  /** `play` includes loaders and `beforeEach`. `tool` is the host, Testing Library or this addon. `mock` is MSW. */
  owner: 'app' | 'play' | 'tool' | 'mock';
  run?: RunKey;
  /** A function, so that inputs and effects are recorded only when something comes of them. */
  cause?: () => TraceEvent | undefined;
  /** No probe knows how this code came to run. */
  unknown?: boolean;
  /** It follows from the user's own input. */
  byUser?: boolean;
  /** The component whose render or effect began the chain. */
  starter?: { name: string; id: number };
  /** The step whose own code this is. */
  step?: EventOf<'step'>;
  /** An `act` scope that opens here is Testing Library's, although there is no step. */
  isLibraryAct?: boolean;
  /** The latest timers of the chain. */
  timers?: readonly TimerLink[];
  /** How many 0 ms timers it has had since its last request. */
  deferrals?: number;
  /** The frames, or tasks of one type, that have led to one another without a pause. */
  rounds?: { of: string; count: number; since: number };
  /** The response that this code is taking in. */
  response?: ResponseFacts;
  /** It follows from an interval or a loop of timers. */
  repeating?: boolean;
  /** Its timers stay off the virtual clock. */
  realTime?: boolean;
  leftover?: Leftover;
  /** It belongs to an earlier story that is still on screen, and is not recorded. */
  stale?: boolean;
  /** It is a loader or a hook of a story on a docs page, although another story is being recorded. */
  ofDocs?: boolean;
  /** A scheduler's task. If React commits in it, the commit becomes the cause of what follows. */
  carrier?: boolean;
  /** The React fiber that was at work when the context was made. */
  fiber?: unknown;
  /** The call of the browser's promise that this code was waiting for. */
  begun?: Stack;
  /** For a mock: says how long its handler means to wait. */
  onDelay?: (delay: number) => void;
  /** For a mock: it sends a request of its own. */
  onSend?: (method: string, url: string) => void;
}

export const TOOLING: Context = { owner: 'tool' };

/** Application code, as far as anyone can tell, with no known cause. */
export const UNKNOWN: Context = { owner: 'app', unknown: true };

/** The context of application code that follows from `parent`. */
export const follow = (parent: Context, own: Partial<Context>): Context => ({
  owner: 'app',
  run: parent.run,
  cause: parent.cause,
  byUser: parent.byUser,
  starter: parent.starter,
  timers: parent.timers,
  deferrals: parent.deferrals,
  rounds: parent.rounds,
  response: parent.response,
  repeating: parent.repeating,
  realTime: parent.realTime,
  leftover: parent.leftover,
  stale: parent.stale,
  ...own,
});

/** The context of a scheduler's task that was posted in `parent`. V8 is much slower to spread these objects. */
export const carrierOf = (parent: Context): Context =>
  Object.assign({}, parent, { unknown: false, carrier: true, fiber: undefined });

/** What follows from an earlier story's work stays that story's. */
export const leftoverOf = ({ leftover }: Context, own: Leftover): Leftover | undefined =>
  leftover && leftover.mount !== own.mount ? leftover : own.mount.isBeforeAll ? undefined : own;

/** The chain's rounds, with one more of this kind. */
export const nextRound = ({ rounds }: Context, of: string, now: number): NonNullable<Context['rounds']> =>
  rounds?.of === of ? { ...rounds, count: rounds.count + 1 } : { of, count: 1, since: now };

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
