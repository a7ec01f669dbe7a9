import type { TraceEvent } from '../trace/events';
import { causeChain } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, isFailure } from './leads';
import { isWorded, worded } from './naming';
import { changeOf, screenKey, shapesOnlyIn, type Screen } from './screen';
import { sightKey, without, wordsOf, type Look, type Sight } from './sights';
import type { Stretch } from './stretches';

/** A stretch with the screen before it, and what it has changed once at rest. */
export interface Stay {
  stretch: Stretch;
  before: Look;
  screen: Screen;
  shown: Sight[];
}

/** Work whose end the application awaits, as against a plain delay. */
const isAwaitedWork = (event: TraceEvent): boolean =>
  event.kind === 'request' ||
  (event.kind === 'task' && event.type !== 'animation' && event.type !== 'observer') ||
  (event.kind === 'timer' && event.promise === true);

/** It says by itself that something is under way, in whatever language. */
export const isBusySign = (sight: Sight): boolean =>
  sight.flag === 'busy' || sight.role === 'progressbar' || (isWorded(sight) && /(…|\.\.\.)$/.test(wordsOf(sight)!));

export const isByHand = (event: TraceEvent): boolean =>
  isAction(event) ||
  (event.kind === 'input' && (event.person === true || /^(click|submit|change|input)$/.test(event.type)));

/** Whether the last piece of work among its causes failed, or it shows an error that was thrown or stored. */
export function isFailed({ causes, hasError }: Stretch): boolean {
  const ended = [...causes].filter((event) => event.kind === 'request' || event.kind === 'task');
  // Of requests made side by side, any may be the one that failed. A retry comes after the try that it makes up for.
  const isMadeUpFor = (failed: (typeof ended)[number]): boolean =>
    ended.some((other) => other.id > failed.id && other.at >= (failed.end ?? Infinity) && !isFailure(other));
  return hasError || ended.some((event) => isFailure(event) && !isMadeUpFor(event));
}

/** Whether something that a stay brought stands in for work, and goes when that work ends in `next`. */
export function standsIn({ stretch, before, screen, shown }: Stay, next: Stay, isFirst: boolean): boolean {
  const causes = [...next.stretch.causes].sort((a, b) => a.id - b.id);
  const { hidden } = changeOf(screen, next.screen);
  const gone = without(shown, without(shown, hidden, sightKey), sightKey);
  // The user may act while it is loading, but may also press a button whose label ends in an ellipsis.
  if (causes.some((cause) => isByHand(cause) && !stretch.causes.has(cause)))
    return (
      causes.some(isAwaitedWork) &&
      gone.some((sight) => isBusySign(sight) && !/^(button|menuitem|link)$/.test(sight.role ?? ''))
    );
  if (gone.some(isBusySign)) return true;
  if (!causes.some(isAwaitedWork) && !next.stretch.resumed) return false;
  if (isFirst && shown.some(isBusySign)) return true;
  // What an answer brought is replaced by a poll, or by the answer to a request that was out already.
  const answer = [...stretch.causes].findLast(isAwaitedWork);
  const [work] = causes;
  if (answer && work && (!isAwaitedWork(work) || work.id < answer.id)) return false;
  // A control that shows its new state at once, and takes it back on failure, is no placeholder.
  if (shown.some(({ state }) => state) && !isFirst && worded(shown).length === 0) return false;
  if (gone.some(({ flag }) => flag === 'disabled')) return true;
  const isTakenBack = !isFirst && screenKey(before) === screenKey(next.screen) && isFailed(next.stretch);
  const isBlank = isFirst && screen.sights.length === 0;
  return (
    isBlank ||
    (worded(gone).length > 0 && !isTakenBack) ||
    shapesOnlyIn(screen, next.screen).some(({ key }) => stretch.shapes.has(key))
  );
}

/** Whether a run's last stay stands in for work that never ended. */
export function standsInForGood(
  trace: Trace,
  { stretch, shown }: Stay,
  pending: TraceEvent[],
  isFirst: boolean,
): boolean {
  if (shown.some((sight) => sight.flag === 'busy' || (isBusySign(sight) && pending.length > 0))) return true;
  if (pending.length === 0) return false;
  const isOwn = pending.some((work) =>
    causeChain(trace, work, 50).some((link) => isByHand(link) && stretch.causes.has(link)),
  );
  return (
    isFirst ||
    (isOwn &&
      !shown.some(({ state }) => state) &&
      (shown.some(({ value }) => value === undefined) || stretch.shapes.size > 0))
  );
}
