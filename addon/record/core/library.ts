// The folders of record/ do not import each other. What one knows and another needs passes through these interfaces.
import type { EventOf } from '../../trace/events';
import type { Caller } from './callers';
import type { Context } from './context';
import type { Recording } from './recording';
import type { AppRequest } from './request';
import type { Stack } from './site';

/** A call of `setTimeout` or one of its like. */
export interface TimerCall {
  type: EventOf<'timer'>['type'];
  callback: (...args: unknown[]) => unknown;
  delay: number;
  context: Context;
  /** It is set on the test runner's fake clock. */
  isFake?: boolean;
  /** The top of the call's stack. */
  top(): Stack;
  /** The whole of it, which costs more. */
  stack(): Stack;
  /** The function that was called, for capturing a stack. */
  below: (...args: never[]) => unknown;
}

/** Follows one timer. */
export interface TimerWatch {
  /** Notes a tick, and gives the context that the callback runs in. */
  fire(): Context;
  /** For how many promise hops that context lasts unread, if fewer than usual. */
  hops?: number;
  /** The callback has returned. */
  fired?(result: unknown): void;
  cleared?(): void;
  /** How much longer it should wait, asked when it is due. */
  postpone?(): number;
}

/** Follows one request. */
export interface RequestWatch {
  /** The context of the code that answers it. */
  context: Context;
  /** It has ended, with a `Response`, an `XMLHttpRequest` or an error. */
  ended(outcome: unknown): void;
}

/** A timer that stays off the trace and off the virtual clock. */
export const unrecordedTimer = (context: Context, owner = context.owner): TimerWatch => ({
  fire: () => ({ ...context, owner, unknown: false, fiber: undefined, carrier: false }),
});

/** The name of a wrapper that calls the story's own code. */
export const STORY = 'Story';

/** How a library tells its own doings from the application's. Each method gives `undefined` for what is not its own. */
export interface Library {
  timer?(call: TimerCall, run: Recording): TimerWatch | undefined;
  /** Whether this interval stands for a timeout. */
  isOneOff?(call: TimerCall): true | undefined;
  /** Whether the library adds this listener for all events, whoever wants them. */
  isOwnListener?(listener: unknown, target: EventTarget): true | undefined;
  /** Who opened an `act` scope, given those who called React's `act`. */
  actOpener?(callers: Caller[]): EventOf<'act'>['opener'] | undefined;
  /** The name to show for a component that the library puts around the application's. */
  wrapperName?(name: string, type: unknown, props: object | null): string | undefined;
  /** Whether a React root in this container is the host's own, and so no part of any run. */
  ownsContainer?(container: unknown): true | undefined;
  /** The context of an event's listeners. */
  eventContext?(event: Event): Context | undefined;
  /** Whether the library dispatches this event only to call its own code. */
  isOwnEvent?(event: Event, target: EventTarget): true | undefined;
  /** Whether this frame is where the library calls the application. */
  callsApplication?(frame: Pick<Caller, 'name' | 'url'>): true | undefined;
  /** Whether this frame is where a host runs a story, so that none of its callers is the project's. */
  runsStory?(frame: Pick<Caller, 'name' | 'url'>): true | undefined;
  /** Follows a request that goes to a mock in the same thread. */
  request?(request: AppRequest): RequestWatch | undefined;
  /** A request is ending, and no mock was asked about it. */
  unclaimed?(request: AppRequest, outcome: EventOf<'request'>['outcome']): undefined;
  /** Headers with which the addon's own requests pass the library by. */
  bypassHeaders?: Record<string, string>;
}

/** What the React probe offers. */
export interface ReactView {
  /** Class components, and React 18's act queue, are only to be had through the `react` module itself. */
  connect(react: unknown): void;
  /** The fiber whose component, effect, lifecycle method or ref callback React is running. */
  fiberAtWork(): object | undefined;
  contextOf(run: Recording, fiber: object): Context;
  /** The context of the latest commit, unless that is more than `ms` ago. */
  recentCommit(run: Recording, ms: number): Context | undefined;
  /** Whether the element has a prop that handles one of these events. */
  handles(element: EventTarget, types: readonly string[]): boolean;
  /** Whether React has a render or a commit ahead of it that waits for nothing else. */
  isBusy(): boolean;
  isSuspended(run: Recording): boolean;
  /** The outermost DOM elements that a component instance shows now. */
  elementsOf(instance: number): Element[];
  /** Notes the act scopes that are open now. The result tells whether one of them still is. */
  noteOpenActs(): () => boolean;
  /** Called as a renderer loads. */
  onRenderer?: () => void;
  /** Called when Fast Refresh is about to swap components in. */
  onRefresh?: () => void;
}

/** What the probe that sees the test's calls offers. */
export interface TestModule {
  /** The test module has been imported. */
  loaded(): void;
  /** The same object, but its calls are steps. */
  watch<Target extends object>(target: Target, path: string[]): Target;
  /** Makes a call so that the host's own list of steps has it. */
  list<Result>(name: string, args: unknown[], pausable: boolean, call: (args: unknown[]) => Result): Result;
}
