// An application may report a failure through something that the test has replaced, such as a toast or an `onError`.
import { FAILURE_TEXT } from '../../record/core/failed-results';
import { patchValue } from '../../record/core/patch';
import type { Recording } from '../../record/core/recording';
import type { Spy } from '../../record/core/request';
import { textsIn } from './lists';

const holdsFailure = (value: unknown): boolean =>
  [...textsIn(value), (value as Error | undefined)?.message].some((text) => text?.includes?.(FAILURE_TEXT));

/** Call this as the work fails. The returned function names the function that has been told since, if there is one. */
export function watchReports(run: Recording, spies: () => Spy[], own: object | undefined): () => string | undefined {
  const counts = new Map(spies().map(({ owner, calls }) => [owner, calls.length]));
  let hasAlerted = false;
  run.on(
    'end',
    patchValue(globalThis, 'alert', () => void (hasAlerted = true)),
  );
  const logs = new Set<unknown>([own, ...Object.values(console)]);
  function isTold({ owner, calls }: Spy): boolean {
    const earlier = counts.get(owner) ?? 0;
    const args = logs.has(owner) ? [] : calls.slice(earlier).flat();
    // A mock of a hook is called in every render.
    return args.some(holdsFailure) || (earlier === 0 && args.some((arg) => /string|object/.test(typeof arg)));
  }
  return () => (hasAlerted ? 'alert()' : spies().find(isTold)?.label);
}
