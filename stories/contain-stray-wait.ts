/** A little longer than the timeout of the waits that it is used with. */
const LONGEST_WAIT = 1100;

/** A `beforeEach` that keeps a forgotten wait from harming the next story: clean-up waits for its rejection. */
export function containStrayWait(): () => Promise<void> {
  const listening = new AbortController();
  const rejected = new Promise<void>((resolve) => {
    const hide = (event: PromiseRejectionEvent): void => resolve(event.preventDefault());
    addEventListener('unhandledrejection', hide, { signal: listening.signal });
  });
  return async () => {
    await Promise.race([rejected, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT))]);
    listening.abort();
  };
}
