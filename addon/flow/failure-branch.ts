import type { TraceEvent } from '../trace/events';
import type { WorkEvent } from '../trace/failure';
import { causeChain, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, transitionsOf } from './transitions';
import { named, CRASH, errorText, NO_ERROR_STATE, withText, type Naming } from './naming';
import { elementKey, textOf, type VisibleElement } from './visible-elements';
import { statesOf, type State } from './states';

const renamed = (state: State, naming: Naming): State => ({ ...state, text: undefined, ...naming });

/** Gives an error state the screen from after everything else has settled, if the error is still visible then. */
function withSettledScreen(state: State, newContent: VisibleElement[], { screen }: State): State {
  const keys = new Set(newContent.map(elementKey));
  const focus = screen.elements.filter((element) => keys.has(elementKey(element))).flatMap(({ place }) => place ?? []);
  return focus.length > 0 ? { ...state, screen, focus } : state;
}

/**
 * The states that follow a failed request, up to the one that shows an error or should have. `usual` are the states of
 * the run without the failure, `from` is the one in which the request was pending, and `failed` are its attempts in
 * `trace`.
 */
export function branchOf(usual: readonly State[], from: State, trace: Trace, failed: WorkEvent[]): State[] {
  const failedAt = failed[0]!.end!;
  const known = new Set(usual.flatMap(({ tone, screen }) => (tone === 'error' ? [] : screen.elements.map(textOf))));
  const newContentOf = ({ shown }: State): VisibleElement[] =>
    withText(shown).filter((element) => !known.has(textOf(element)));
  const isCausedByFailure = ({ causes }: State): boolean => failed.some((request) => causes.includes(request));
  const laterActions = ({ causes }: State): TraceEvent[] =>
    causes.filter((cause) => isAction(cause) && cause.at > failedAt);
  // The error may only appear later: after another response, or once the user opens the view that needed the data.
  const showsError = (state: State): boolean =>
    newContentOf(state).length > 0 &&
    (isCausedByFailure(state) ||
      laterActions(state).length > 0 ||
      state.tone === 'error' ||
      newContentOf(state).some(({ role }) => role === 'alert'));

  const states = statesOf(trace);
  const before = states.filter(({ first }) => first.at < failedAt);
  const after = states.slice(before.length);
  const nextActionIndex = after.findIndex((state) => laterActions(state).length > 0);
  const beforeNextAction = nextActionIndex < 0 ? after : after.slice(0, nextActionIndex);
  const settled = beforeNextAction.at(-1) ?? before.at(-1) ?? from;

  const action = causeChain(trace, failed[0]!, 50).findLast(isAction);
  const opening = action && !before.some(({ causes }) => causes.includes(action)) ? [action] : [];
  /** Makes this the branch's first state, with the failed attempts as its transitions. */
  const asFirstState = (state: State, tries = failed, more: TraceEvent[] = []): State => ({
    ...state,
    transitions: transitionsOf(trace, [...opening, ...tries, ...more]),
  });

  const isBlank = settled.screen.elements.length + settled.screen.shapes.length === 0;
  const hasThrown = eventsOf(trace, 'error').some(
    ({ type, at }) => (type === 'uncaught' || type === 'story') && at >= failedAt,
  );
  if (isBlank && (beforeNextAction.length > 0 || hasThrown)) return [renamed(asFirstState(settled), CRASH)];

  const errorStates = beforeNextAction.some(showsError)
    ? beforeNextAction.filter(showsError)
    : after.filter(showsError).slice(0, 1);
  const last = errorStates.pop();
  if (last && (last.tone !== 'loading' || last !== states.at(-1))) {
    const error = renamed(
      withSettledScreen(last, newContentOf(last), settled),
      named('Error', errorText(newContentOf(last)), 'error'),
    );
    const [first, ...others] = [...errorStates, error];
    const tries = failed.filter(({ end }) => others.length === 0 || end! <= first.first.at);
    return [asFirstState(first, tries, laterActions(first)), ...others];
  }
  if (hasThrown) return [renamed(asFirstState(settled), CRASH)];
  const isRolledBack =
    isCausedByFailure(settled) &&
    settled.tone === 'plain' &&
    from.tone !== 'loading' &&
    settled.shown.some(({ state }) => state);
  return [isRolledBack ? asFirstState(settled) : renamed(asFirstState(settled), NO_ERROR_STATE)];
}
