import { captureStack } from '../record/core/site';
import { openScope, type ActScope } from './act-scope';
import { listCall } from './toolkit-call';

/**
 * React's `act`, with the act environment set while it runs. A synchronous callback's updates are on screen when `act`
 * returns. With an async callback, await the result.
 */
export function act<Result>(callback: () => Result): Promise<Awaited<Result>> {
  if (typeof callback !== 'function') {
    throw new TypeError(
      'act() takes a function, as in act(() => store.set(1)). To wait for a promise: act(() => promise).',
    );
  }
  const recorder = globalThis.__ACT_TIMELINE_RECORDER__;
  const called = recorder && captureStack(act, 4);
  let scope!: ActScope<Awaited<Result>>;
  const open = ([given]: unknown[]): unknown => (scope = openScope(given as typeof callback, called)).running;
  const listed = listCall(recorder, 'act', [callback], false, open);
  // The Interactions panel's promise rejects with the same error that the caller gets, so we ignore that rejection.
  if (listed instanceof Promise && listed !== scope.running) listed.catch(() => {});
  // We return a thenable, since `await` skips a real promise's `then`, and that call tells us the scope is awaited.
  return {
    then: (resolve, reject) => scope.awaited().then(resolve, reject),
    catch: (reject) => scope.awaited().catch(reject),
    finally: (last) => scope.awaited().finally(last),
    [Symbol.toStringTag]: 'Promise',
  };
}
