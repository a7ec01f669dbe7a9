import type { EventOf, Story, TraceEvent } from '../trace/events';
import { createAsyncContext } from './async-context';
import type { Site, Stack } from './site';

/** Shared by the runs that show one mounted tree: changed args start a run, but mount nothing. */
export interface Lineage {
  story: Story;
  /** Storybook gave it up in the middle of play. */
  aborted?: boolean;
}

/** A run as its scopes remember it. Timers can outlive a run, and must not keep its events in memory. */
export interface RunKey {
  lineage: Lineage;
}

/** What to say of a piece of work if it lands in a later story. */
export interface Leftover extends Pick<EventOf<'leak'>, 'work' | 'component'> {
  lineage: Lineage;
  label: string;
  site?: Site;
}

/** Whose code is running, and what it follows from. */
export interface Scope {
  /** `play` includes loaders and `beforeEach`. `tool` is Storybook, Testing Library or this addon. */
  owner: 'app' | 'play' | 'tool' | 'msw';
  run?: RunKey;
  /** A function, so that inputs and effects are recorded only when something comes of them. */
  cause?: () => TraceEvent | undefined;
  /** It follows from a person's own input. */
  person?: boolean;
  /** The component whose render or effect began the chain. */
  starter?: { name: string; id: number };
  /** The step whose own code this is. */
  step?: EventOf<'step'>;
  /** How often each timer callback has occurred in the chain. */
  timers?: ReadonlyMap<string, number>;
  /** The same for 0 ms timers, since the chain's last request. */
  deferrals?: ReadonlyMap<string, number>;
  /** It follows from an interval or a loop of timers. */
  repeating?: boolean;
  /** Its timers stay off the virtual clock. */
  realTime?: boolean;
  leftover?: Leftover;
  /** It belongs to an earlier story that is still on screen, and is not recorded. */
  stale?: boolean;
  /** A scheduler's task. If React commits in it, the commit becomes the cause of what follows. */
  carrier?: boolean;
  /** The React fiber that was at work when the scope was made. */
  fiber?: unknown;
  /** The call of the browser's promise that this code was waiting for. */
  begun?: Stack;
  /** For MSW: says how long the handler means to wait. */
  onDelay?: (delay: number) => void;
}

export const TOOLING: Scope = { owner: 'tool' };

export const scopes = createAsyncContext<Scope>();

/** The scope of application code that follows from `parent`. */
export const follow = (parent: Scope, own: Partial<Scope>): Scope => ({
  owner: 'app',
  run: parent.run,
  cause: parent.cause,
  person: parent.person,
  starter: parent.starter,
  timers: parent.timers,
  deferrals: parent.deferrals,
  repeating: parent.repeating,
  realTime: parent.realTime,
  leftover: parent.leftover,
  stale: parent.stale,
  ...own,
});

/** What follows from an earlier story's work stays that story's. */
export const leftoverOf = ({ leftover }: Scope, own: Leftover): Leftover =>
  leftover && leftover.lineage !== own.lineage ? leftover : own;

export function lazily<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** A promise with the same outcome, whose continuations run in `scope`. */
export function resumeIn<Value>(scope: Scope, promise: PromiseLike<Value>, onSettled?: () => void): Promise<Value> {
  return new Promise((resolve, reject) => {
    const resume =
      <Outcome>(settle: (outcome: Outcome) => void) =>
      (outcome: Outcome) => {
        onSettled?.();
        scopes.within(scope, () => settle(outcome));
      };
    promise.then(resume(resolve), resume(reject));
  });
}
