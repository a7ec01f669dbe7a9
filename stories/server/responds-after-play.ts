import { delay, http } from 'msw';
import { getWorker } from 'msw-storybook-addon';

let letThrough = (): void => {};

/**
 * Spread into a story, it makes the server slower than a play function that waits for nothing. One that does wait, as
 * the advice has it, gets its answer after half a second.
 * `network.hold` would not do: the settle window does not wait for a held request.
 */
export const respondsAfterPlay = {
  beforeEach(): () => void {
    const played = new Promise<void>((resolve) => (letThrough = resolve));
    // A handler that returns nothing passes the request on to the next.
    getWorker().use(http.all('/api/*', () => Promise.race([played, delay(500)])));
    return letThrough;
  },
  experimental_afterEach: (): void => letThrough(),
};
