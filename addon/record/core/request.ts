import type { RequestEvent } from '../../trace/events';
import type { Context } from './context';
import type { Work } from './work';

/** How to answer a request: with the real response, a network error, or an empty response with this status. */
export type Decision = 'deliver' | 'fail' | { status: number };

/** One of the application's requests, as it was made. Nothing here is redacted, and none of it is stored. */
export interface AppRequest {
  readonly event: RequestEvent;
  readonly method: string;
  /** The absolute URL. */
  readonly url: string;
  /** What was passed to `fetch` or `send`. For a `Request`, a clone's text once that has been read. */
  readonly body: unknown;
  /** Resolves when the real response or error arrives, even if an interceptor is still holding it. */
  readonly arrived: Promise<void>;
  /** Resolves when the application learns that the request was answered, has failed or was aborted. */
  readonly ended: Promise<void>;
  readonly work: Work;
  /** The task that made the request is still running, as far as the host can tell. */
  readonly isInFirstTask: boolean;
  /** The context of the code that gets the response. */
  readonly context: Context;
  /** Neither `settled()` nor the settle window waits for a held request. It stays marked as held in the trace. */
  setHeld(held: boolean): void;
  change(fields: Partial<RequestEvent>): void;
}

/**
 * Called as each request starts. If it returns a decision, the request is never sent. If it returns a promise, the
 * request is sent and its response is held until the promise resolves. The application can abort at any time.
 */
export type Interceptor = (request: AppRequest) => Decision | Promise<Decision> | undefined;
