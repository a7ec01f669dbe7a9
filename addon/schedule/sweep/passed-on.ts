// An application may report a failure through something that the test has replaced, such as a toast or an `onError`.
import { FAILURE_TEXT } from '../../record/core/failed-results';
import { patchValue } from '../../record/core/patch';
import type { Recording } from '../../record/core/recording';
import type { Spy } from '../../record/core/request';
import type { TrialFacts } from '../../trace/trial';
import { textsIn } from './lists';

const holdsFailure = (value: unknown): boolean =>
  [...textsIn(value), (value as Error | undefined)?.message].some((text) => text?.includes?.(FAILURE_TEXT));

/** By a mock's list of calls, which is replaced when the mock is cleared. */
export type CallCounts = Map<object, number>;

export const countCalls = (spies: Spy[]): CallCounts => new Map(spies.map(({ calls }) => [calls, calls.length]));

/** Call this as the work ends. `atStart` are the calls that earlier tests have made. The returned function names the functions that have been told since. */
export function watchReports(
  run: Recording,
  spies: () => Spy[],
  own: object | undefined,
  atStart: CallCounts,
): () => Pick<TrialFacts, 'passedTo' | 'woken'> {
  const counts = new Map(spies().map(({ owner, calls }) => [owner, calls.length]));
  let hasAlerted = false;
  run.on(
    'end',
    patchValue(globalThis, 'alert', () => void (hasAlerted = true)),
  );
  const logs = new Set<unknown>([own, ...Object.values(console)]);
  const argsOf = ({ owner, calls }: Spy): unknown[] => (logs.has(owner) ? [] : calls.slice(counts.get(owner)).flat());
  // A mock of a hook is called in every render.
  const isWoken = (spy: Spy): boolean =>
    (counts.get(spy.owner) ?? 0) <= (atStart.get(spy.calls) ?? 0) &&
    argsOf(spy).some((arg) => /string|object/.test(typeof arg));
  return () => ({
    passedTo: hasAlerted ? 'alert()' : spies().find((spy) => argsOf(spy).some(holdsFailure))?.label,
    woken: spies()
      .filter(isWoken)
      .map(({ label }) => label),
  });
}
