import { http, type HttpHandler } from 'msw';
import { getWorker } from 'msw-storybook-addon';

/** Twice the handlers' latency, so that the page has taken in one response before the next leaves. */
const GAP = 160;

/**
 * A `beforeEach` that has the server answer `first` well before `second`, as a quiet server nearly always does. So a
 * story that counts on that order passes on any machine, until a hunt delays a response on its way back.
 */
export const answersInOrder = (first: string, second: string) => (): void => {
  let onAsked: () => void;
  const answered = new Promise((resolve) => (onAsked = () => void setTimeout(resolve, GAP)));
  // A handler that returns nothing passes the request on to the next.
  const handlers: HttpHandler[] = [
    http.get(first, () => onAsked()),
    http.get(second, async () => void (await answered)),
  ];
  getWorker().use(...handlers);
};
