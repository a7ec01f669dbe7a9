import type { TraceEvent } from '../trace/events';
import { causeChain } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, isFailure } from './transitions';
import { hasText, withText } from './naming';
import { changeOf, screenKey, shapesOnlyIn, type Screen } from './screen';
import { elementKey, without, textOf, type ScreenContent, type VisibleElement } from './visible-elements';
import type { CommitGroup } from './commit-groups';

/** A group of commits, with the screen before it and what it has changed by its last commit. */
export interface UiState {
  group: CommitGroup;
  before: ScreenContent;
  screen: Screen;
  shown: VisibleElement[];
}

/** Async work that the application waits for, as opposed to a plain delay. */
const isAwaitedWork = (event: TraceEvent): boolean =>
  event.kind === 'request' ||
  (event.kind === 'task' && event.type !== 'animation' && event.type !== 'observer') ||
  (event.kind === 'timer' && event.promise === true);

/** Recognises `aria-busy`, a progress bar and a trailing ellipsis, which work in any language. */
export const isLoadingIndicator = (element: VisibleElement): boolean =>
  element.flag === 'busy' ||
  element.role === 'progressbar' ||
  (hasText(element) && /(…|\.\.\.)$/.test(textOf(element)!));

export const isUserInput = (event: TraceEvent): boolean =>
  isAction(event) ||
  (event.kind === 'input' && (event.person === true || /^(click|submit|change|input)$/.test(event.type)));

/** Whether the last piece of work among its causes failed, or it shows an error that was thrown or stored. */
export function isFailed({ causes, hasError }: CommitGroup): boolean {
  const ended = [...causes].filter((event) => event.kind === 'request' || event.kind === 'task');
  // Any one of several parallel requests may have failed, so only a success that began after the failure is a retry.
  const wasRetried = (failed: (typeof ended)[number]): boolean =>
    ended.some((other) => other.id > failed.id && other.at >= (failed.end ?? Infinity) && !isFailure(other));
  return hasError || ended.some((event) => isFailure(event) && !wasRetried(event));
}

/** Whether this state shows a placeholder for async work, which disappears when that work ends in `next`. */
export function isLoadingUntil({ group, before, screen, shown }: UiState, next: UiState, isFirst: boolean): boolean {
  const causes = [...next.group.causes].sort((a, b) => a.id - b.id);
  const { hidden } = changeOf(screen, next.screen);
  const gone = without(shown, without(shown, hidden, elementKey), elementKey);
  // The user may act while it is loading, but may also press a button whose label ends in an ellipsis.
  if (causes.some((cause) => isUserInput(cause) && !group.causes.has(cause)))
    return (
      causes.some(isAwaitedWork) &&
      gone.some((element) => isLoadingIndicator(element) && !/^(button|menuitem|link)$/.test(element.role ?? ''))
    );
  if (gone.some(isLoadingIndicator)) return true;
  if (!causes.some(isAwaitedWork) && !next.group.resumed) return false;
  if (isFirst && shown.some(isLoadingIndicator)) return true;
  // Content from a response is not a placeholder just because a poll, or an earlier request's response, replaces it.
  const answer = [...group.causes].findLast(isAwaitedWork);
  const [work] = causes;
  if (answer && work && (!isAwaitedWork(work) || work.id < answer.id)) return false;
  // An optimistic update of a control, which is rolled back on failure, is not a placeholder.
  if (shown.some(({ state }) => state) && !isFirst && withText(shown).length === 0) return false;
  if (gone.some(({ flag }) => flag === 'disabled')) return true;
  const isRolledBack = !isFirst && screenKey(before) === screenKey(next.screen) && isFailed(next.group);
  const isBlank = isFirst && screen.elements.length === 0;
  return (
    isBlank ||
    (withText(gone).length > 0 && !isRolledBack) ||
    shapesOnlyIn(screen, next.screen).some(({ key }) => group.shapes.has(key))
  );
}

/** Whether a run's last state is a placeholder for work that never finished. */
export function isStuckLoading(
  trace: Trace,
  { group, shown }: UiState,
  pending: TraceEvent[],
  isFirst: boolean,
): boolean {
  if (shown.some((element) => element.flag === 'busy' || (isLoadingIndicator(element) && pending.length > 0)))
    return true;
  if (pending.length === 0) return false;
  const isOwn = pending.some((work) =>
    causeChain(trace, work, 50).some((link) => isUserInput(link) && group.causes.has(link)),
  );
  return (
    isFirst ||
    (isOwn &&
      !shown.some(({ state }) => state) &&
      (shown.some(({ value }) => value === undefined) || group.shapes.size > 0))
  );
}
