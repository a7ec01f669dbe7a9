import { http } from 'msw';
import { getWorker } from 'msw-storybook-addon';

let letThrough = (): void => {};

/**
 * Spread into a story, it makes the server slower than the play function on any machine.
 * `network.hold` would not do: the settle window does not wait for a held request.
 */
export const respondsAfterPlay = {
  beforeEach(): () => void {
    const played = new Promise<void>((resolve) => (letThrough = resolve));
    // A handler that returns nothing passes the request on to the next.
    getWorker().use(http.all('/api/*', () => played));
    return letThrough;
  },
  experimental_afterEach: (): void => letThrough(),
};
