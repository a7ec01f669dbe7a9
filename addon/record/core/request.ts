import type { EventOf, RequestEvent } from '../../trace/events';
import type { Context } from './context';
import type { ErrorStatus } from './failed-results';
import type { Rewrite } from './rewrite-body';
import type { Work } from './work';

/** How to answer a request: with the real response, a network error, or an error response. */
export type Decision = 'deliver' | 'fail' | ErrorStatus;

/** A request or a call that an interceptor can decide on. */
export interface AppWork {
  readonly event: EventOf<'request' | 'task'>;
  /** Resolves when the real response or error arrives, even if an interceptor is still holding it. */
  readonly arrived: Promise<void>;
  /** Resolves when the application learns that the work was answered, has failed or was aborted. */
  readonly ended: Promise<void>;
  /** Neither `settled()` nor the settle window waits for held work. A request stays marked as held in the trace. */
  setHeld(held: boolean): void;
  /** An interceptor sets this to hold a request without sending it. If it is then delivered, it fails. */
  isKeptFromServer?: boolean;
  /** An interceptor sets this to see or change the real result. */
  rewrite?: Rewrite;
}

/** One of the application's requests, as it was made. Nothing here is redacted, and none of it is stored. */
export interface AppRequest extends AppWork {
  readonly event: RequestEvent;
  readonly method: string;
  /** The absolute URL. */
  readonly url: string;
  /** What was passed to `fetch` or `send`. For a `Request`, a clone's text once that has been read. */
  readonly body: unknown;
  readonly work: Work;
  /** The task that made the request is still running, as far as the host can tell. */
  readonly isInFirstTask: boolean;
  /** The context of the code that gets the response. */
  readonly context: Context;
  change(fields: Partial<RequestEvent>): void;
}

/**
 * Called as each request starts. If it returns a decision, the request is never sent. If it returns a promise, the
 * request is sent and its response is held until the promise resolves. The application can abort at any time.
 */
export type Interceptor = (request: AppRequest) => Decision | Promise<Decision> | undefined;

/** The function as the application knows it. */
export interface Callee {
  /** Equal for all calls of one function, whichever implementation it has. */
  owner: object;
  label: string;
  /** Absent if the function does not say whether it reads or writes. */
  kind?: 'read' | 'write';
  /** What it rejects with, whatever it resolves to otherwise. There is no status if there is no network. */
  errorFor?(status?: number): Error;
}

/** A mock function, with the arguments of its calls so far. */
export interface Spy {
  owner: object;
  label: string;
  calls: readonly unknown[][];
}

/** One call by the application that has returned a promise. */
export interface AppCall extends AppWork, Callee {
  readonly event: EventOf<'task'>;
  readonly args: readonly unknown[];
  /** The function has taken the place of `fetch`. */
  readonly isFetch: boolean;
  /** The test made the call, or called the function of the application that made it. */
  readonly isFromTest: boolean;
}

/** As `Interceptor`. The function has always been called by then. */
export type CallInterceptor = (call: AppCall) => Decision | Promise<Decision> | undefined;

/** The same, for requests and calls alike. */
export type WorkInterceptor = (work: AppWork) => ReturnType<Interceptor>;
