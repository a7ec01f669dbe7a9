// The folders in record/ do not import each other. They share what they know through these interfaces.
import type { EventOf } from '../../trace/events';
import type { Caller } from './callers';
import type { Context } from './context';
import type { TimerRole } from './delays';
import type { Recording } from './recording';
import type { AppRequest } from './request';
import type { Stack } from './site';

/** A call of `setTimeout` or a similar function. */
export interface TimerCall {
  type: EventOf<'timer'>['type'];
  callback: (...args: unknown[]) => unknown;
  delay: number;
  context: Context;
  /** The timer is set on the test runner's fake clock. */
  isFake?: boolean;
  /** The top of the call's stack. */
  top(): Stack;
  /** The full stack, which costs more to capture. */
  stack(): Stack;
  /** The function that the application called. A captured stack starts below it. */
  entryPoint: (...args: never[]) => unknown;
}

/** Follows one timer. */
export interface TimerWatch {
  /** Records that the timer fired, and returns the context for its callback. */
  fire(): Context;
  /** How many promise steps that context lasts without being read, if fewer than usual. */
  hops?: number;
  /** Called after the callback has returned. */
  fired?(result: unknown): void;
  cleared?(): void;
  /** Called when the timer is due. Returns how much longer it should wait. */
  postpone?(): number;
  role?: TimerRole;
}

/** Follows one request. */
export interface RequestWatch {
  /** The context of the code that answers the request. */
  context: Context;
  /** Called when the request ends, with a `Response`, an `XMLHttpRequest` or an error. */
  ended(outcome: unknown): void;
}

/** A timer that is left out of the trace and does not use the virtual clock. */
export const unrecordedTimer = (context: Context, owner = context.owner): TimerWatch => ({
  fire: () => ({ ...context, owner, unknown: false, fiber: undefined, isSchedulerTask: false }),
});

/** The name of a wrapper that calls the story's own code. */
export const STORY = 'Story';

/**
 * Tells a library's own activity from the application's. Each method returns `undefined` if the activity does not
 * belong to this library.
 */
export interface Library {
  timer?(call: TimerCall, run: Recording): TimerWatch | undefined;
  /** Whether this interval is used as a one-off timeout. */
  isOneOff?(call: TimerCall): true | undefined;
  /** Whether the library adds this listener even when the application does not listen for the event. */
  isOwnListener?(listener: unknown, target: EventTarget): true | undefined;
  /** Says who opened an `act` scope, from the callers of React's `act`. */
  actOpener?(callers: Caller[]): EventOf<'act'>['opener'] | undefined;
  /** The name to show for a component that the library puts around the application's. */
  wrapperName?(name: string, type: unknown, props: object | null): string | undefined;
  /** Whether a React root in this container belongs to the host, and so must not be recorded. */
  ownsContainer?(container: unknown): true | undefined;
  /** The context of an event's listeners. */
  eventContext?(event: Event): Context | undefined;
  /** Whether the library dispatches this event only to call its own code. */
  isOwnEvent?(event: Event, target: EventTarget): true | undefined;
  /** Whether this frame is where the library calls the application. */
  callsApplication?(frame: Pick<Caller, 'name' | 'url'>): true | undefined;
  /** Whether this frame is where a host runs a story, so that none of its callers is project code. */
  runsStory?(frame: Pick<Caller, 'name' | 'url'>): true | undefined;
  /** Follows a request that goes to a mock in the same thread. */
  request?(request: AppRequest): RequestWatch | undefined;
  /** Called when a request ends without having reached a mock. */
  unclaimed?(request: AppRequest, outcome: EventOf<'request'>['outcome']): undefined;
  /** Headers that make the library ignore the addon's own requests. */
  bypassHeaders?: Record<string, string>;
}

/** The API of the React probe. */
export interface ReactView {
  /** We can reach class components and React 18's act queue only through the `react` module itself. */
  connect(react: unknown): void;
  /** The fiber whose component, effect, lifecycle method or ref callback React is running. */
  fiberAtWork(): object | undefined;
  contextOf(run: Recording, fiber: object): Context;
  /** The context of the latest commit, unless that is more than `ms` ago. */
  recentCommit(run: Recording, ms: number): Context | undefined;
  /** Whether the element has a prop that handles one of these events. */
  handles(element: EventTarget, types: readonly string[]): boolean;
  /** The props that handle this event on the element and its ancestors. Undefined if there are none. */
  handlersOf(element: Element, type: string): unknown[] | undefined;
  /** The component whose state this function sets, if it is a setter or a `dispatch`. */
  ownerOfSetter(setter: object): { name: string; cleansUp?: boolean } | undefined;
  /** Whether React has a pending render or commit that is not waiting for anything else. */
  isBusy(): boolean;
  isSuspended(run: Recording): boolean;
  /** The outermost DOM elements that a component instance shows now. */
  elementsOf(instance: number): Element[];
  /** The values of this prop, for each mounted component that has it. */
  propsNamed(name: string): unknown[];
  /** Whether the instance is a context provider that a test or a decorator has put around its component. */
  isOuterProvider(instance: number): boolean;
  /** Remembers the act scopes that are open now. The returned function says whether any of them is still open. */
  noteOpenActs(): () => boolean;
  /** Called as a renderer loads. */
  onRenderer?: () => void;
  /** Called when Fast Refresh is about to swap components in. */
  onRefresh?: () => void;
}

/** The API of the probe that records the test's calls. */
export interface TestModule {
  /** Called when the test module has been imported. */
  loaded(): void;
  /** Returns `target` with its calls recorded as steps. */
  watch<Target extends object>(target: Target, path: string[]): Target;
  /** Makes a call so that it appears in the host's own list of steps. */
  list<Result>(name: string, args: unknown[], pausable: boolean, call: (args: unknown[]) => Result): Result;
}
