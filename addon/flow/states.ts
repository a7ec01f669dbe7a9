import type { EventOf, TraceEvent } from '../trace/events';
import { eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, isTyping, transitionsOf, shortName, type Transition } from './transitions';
import { isLoadingIndicator, isFailed, isLoadingUntil, isStuckLoading, type UiState } from './loading';
import { named, CRASH, errorText, nameFromElements, NO_ERROR_STATE, withText, type Naming } from './naming';
import { changeOf, screenKey, shapesOnlyIn, type Change, type Screen } from './screen';
import { isField, textOf, type VisibleElement } from './visible-elements';
import { uiStatesOf } from './ui-states';

/** Something that the user sees for a while. */
export interface State extends Naming, Change {
  /** What led here from the state before, in order. */
  transitions: Transition[];
  /** The events behind the transitions. */
  causes: TraceEvent[];
  /** The commit that began it. */
  first: EventOf<'commit'>;
  /** The screen once it had settled. */
  screen: Screen;
  /** The index of its last frame, which may show the beginning of the next action. */
  lastFrame: number | undefined;
  /** The indexes in the snapshots' nodes of the elements that it added, the most important first. */
  focus: number[];
  /** The requests that had not ended when the run did. Only the last state has any. */
  waiting: string[];
}

/** The control whose state has changed. If opening one closes another, this is the one that opened. */
function changedControl({ shown, hidden }: Change): VisibleElement | undefined {
  const changed = shown.filter(
    ({ state, role, name, text }) =>
      state && hidden.some((old) => old.role === role && (old.name ?? old.text) === (name ?? text)),
  );
  return changed.find(({ state }) => state !== 'closed' && state !== 'off') ?? changed[0];
}

function nameFailure({ screen, shown }: UiState, earlier: State[]): Naming | undefined {
  if (screen.elements.length + screen.shapes.length === 0) return CRASH;
  // Text that was on the screen before the work began cannot be its error message.
  const wasLoading = earlier.at(-1)?.tone === 'loading';
  const usual = earlier.findLast(({ tone }) => tone === 'plain');
  const known = new Set(usual?.screen.elements.map(textOf));
  const newContent = withText(shown).filter((element) => !known.has(textOf(element)));
  if (newContent.length > 0) return named('Error', errorText(newContent), 'error');
  return wasLoading ? NO_ERROR_STATE : undefined;
}

function namePlain(
  { group, screen, shown }: UiState,
  change: Change,
  transitions: Transition[],
  earlier: State[],
): Naming {
  if (shown.some(({ flag }) => flag === 'invalid') && earlier.length > 0)
    return named('Error', errorText(shown), 'error');
  const control = changedControl(change);
  const same = earlier.findLast((state) => state.tone === 'plain' && screenKey(state.screen) === screenKey(screen));
  const isShapeOnly = change.shown.length + change.hidden.length === 0;
  if (same && !control && !isShapeOnly) return named(same.name, same.text);
  if (withText(shown).length === 0 && !control && [...group.causes].some(isTyping))
    return named('Filled in', undefined);
  const byNewContent = nameFromElements(shown, control);
  if (byNewContent) return byNewContent;
  const transition = transitions.findLast(({ kind }) => kind !== 'time');
  if (isShapeOnly && transition) return named(`After ${transition.label}`, undefined);
  const field = screen.elements.find(({ role }) => isField(role));
  return (
    nameFromElements(screen.elements) ??
    (field
      ? named('Form', field.name)
      : named(screen.elements.length + screen.shapes.length > 0 ? 'No text' : 'Empty', undefined))
  );
}

/** The state's last screen before the next user action, whose ripple effect would otherwise be in the picture. */
function settledScreenOf({ group, screen }: UiState, next: UiState | undefined): Screen {
  const acted = Math.min(...[...(next?.group.causes ?? [])].filter(isAction).map(({ id }) => id));
  const before = group.screens.findLast(({ commit }) => commit.id < acted);
  return before && screenKey(before) === screenKey(screen) ? before : screen;
}

function focusOf({ group, before }: UiState, settled: Screen, { name, text = name }: Naming): number[] {
  const { shown } = changeOf(before, settled);
  const names = (element: VisibleElement): boolean => textOf(element)?.startsWith(text.replace(/…$/, '')) ?? false;
  const shapes = shapesOnlyIn(settled, before).filter(({ key }) => group.shapes.has(key));
  const all = [...shown.filter(names), ...shown.filter(isLoadingIndicator), ...withText(shown), ...shown, ...shapes];
  return [...new Set(all.flatMap(({ place }) => place ?? []))];
}

/** Cached, because a flow is rebuilt from all of its runs each time that another one finishes. */
const known = new WeakMap<Trace, readonly State[]>();

/** The distinct states of one run, in order. */
export function statesOf(trace: Trace): readonly State[] {
  if (!known.has(trace)) known.set(trace, findStates(trace));
  return known.get(trace)!;
}

function findStates(trace: Trace): State[] {
  const pending = trace.pending.flatMap((id) => eventById(trace, id) ?? []).filter((event) => event.kind === 'request');
  const uiStates = uiStatesOf(trace, pending);
  const states: State[] = [];
  for (const [index, uiState] of uiStates.entries()) {
    const { group, before, screen, shown } = uiState;
    const next = uiStates[index + 1];
    const change = { shown, hidden: changeOf(before, screen).hidden };
    const transitions = transitionsOf(trace, group.causes);
    const isLoading = next
      ? isLoadingUntil(uiState, next, index === 0)
      : isStuckLoading(trace, uiState, pending, index === 0);
    // An error is still an error during a retry, unless the screen shows a loading indicator.
    const failure =
      isFailed(group) && !(isLoading && shown.some(isLoadingIndicator)) ? nameFailure(uiState, states) : undefined;
    const naming: Naming =
      failure ?? (isLoading ? { name: 'Loading', tone: 'loading' } : namePlain(uiState, change, transitions, states));
    const settled = settledScreenOf(uiState, next);
    states.push({
      ...naming,
      ...change,
      transitions,
      causes: [...group.causes],
      first: group.screens[0]!.commit,
      screen: settled,
      lastFrame: screen.frame,
      focus: focusOf(uiState, settled, naming),
      waiting: next ? [] : [...new Set(pending.map(shortName))],
    });
  }
  return states;
}
