import type { RequestEvent } from '../../trace/events';
import type { Context } from './context';
import type { Work } from './work';

/** What becomes of a request: the real response, a network error, or an empty response with this status. */
export type Decision = 'deliver' | 'fail' | { status: number };

/** One of the application's requests, as it was made. Nothing here is redacted, and none of it is stored. */
export interface AppRequest {
  readonly event: RequestEvent;
  readonly method: string;
  /** Absolute. */
  readonly url: string;
  /** What was passed to `fetch` or `send`. For a `Request`, a clone's text once that has been read. */
  readonly body: unknown;
  /** Resolves when the real response or error is there, even if an interceptor still keeps it back. */
  readonly arrived: Promise<void>;
  /** Resolves when the application has been told: answered, failed or aborted. */
  readonly ended: Promise<void>;
  readonly work: Work;
  /** The task that made it has not ended, as far as the host can tell. */
  readonly isInFirstTask: boolean;
  /** The context of the code that gets the response. */
  readonly context: Context;
  /** Neither `settled()` nor the settle window waits for a held request. The trace marks it for good. */
  setHeld(held: boolean): void;
  change(fields: Partial<RequestEvent>): void;
}

/**
 * Asked as each request starts. A decision given at once takes the place of the request, which is never sent.
 * A promise lets the request go out and keeps its response back until it resolves. Abort works throughout.
 */
export type Interceptor = (request: AppRequest) => Decision | Promise<Decision> | undefined;
