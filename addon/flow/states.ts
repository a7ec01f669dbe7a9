import type { EventOf, TraceEvent } from '../trace/events';
import { eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, isTyping, leadsOf, shortName, type Lead } from './leads';
import { isBusySign, isFailed, standsIn, standsInForGood, type Stay } from './loading';
import { called, CRASH, errorWords, nameSights, NO_ERROR_STATE, worded, type Naming } from './naming';
import { changeOf, screenKey, shapesOnlyIn, type Change, type Screen } from './screen';
import { isField, wordsOf, type Sight } from './sights';
import { staysOf } from './stays';

/** Something that the user sees for a while. */
export interface State extends Naming, Change {
  /** What led here from the state before, in order. */
  leads: Lead[];
  /** The events behind the leads. */
  causes: TraceEvent[];
  /** The commit that began it. */
  first: EventOf<'commit'>;
  /** How it looked once it had come to rest. */
  screen: Screen;
  /** The place of its last frame, which may show the beginning of the next action. */
  lastFrame: number | undefined;
  /** The places in the snapshots' nodes of what it brought, the most telling first. */
  focus: number[];
  /** The requests that had not ended when the run did. Only the last state has any. */
  waiting: string[];
}

/** The control that has another state than it had. Where one opens and so closes another, the one that opens. */
function changedControl({ shown, hidden }: Change): Sight | undefined {
  const changed = shown.filter(
    ({ state, role, name, text }) =>
      state && hidden.some((old) => old.role === role && (old.name ?? old.text) === (name ?? text)),
  );
  return changed.find(({ state }) => state !== 'closed' && state !== 'off') ?? changed[0];
}

function nameFailure({ screen, shown }: Stay, earlier: State[]): Naming | undefined {
  if (screen.sights.length + screen.shapes.length === 0) return CRASH;
  // What was there before the work began is no word of its failure.
  const wasLoading = earlier.at(-1)?.tone === 'loading';
  const usual = earlier.findLast(({ tone }) => tone === 'plain');
  const known = new Set(usual?.screen.sights.map(wordsOf));
  const news = worded(shown).filter((sight) => !known.has(wordsOf(sight)));
  if (news.length > 0) return called('Error', errorWords(news), 'error');
  return wasLoading ? NO_ERROR_STATE : undefined;
}

function namePlain({ stretch, screen, shown }: Stay, change: Change, leads: Lead[], earlier: State[]): Naming {
  if (shown.some(({ flag }) => flag === 'invalid') && earlier.length > 0)
    return called('Error', errorWords(shown), 'error');
  const control = changedControl(change);
  const same = earlier.findLast((state) => state.tone === 'plain' && screenKey(state.screen) === screenKey(screen));
  const isShapeOnly = change.shown.length + change.hidden.length === 0;
  if (same && !control && !isShapeOnly) return called(same.name, same.text);
  if (worded(shown).length === 0 && !control && [...stretch.causes].some(isTyping))
    return called('Filled in', undefined);
  const byNews = nameSights(shown, control);
  if (byNews) return byNews;
  const lead = leads.findLast(({ kind }) => kind !== 'time');
  if (isShapeOnly && lead) return called(`After ${lead.label}`, undefined);
  const field = screen.sights.find(({ role }) => isField(role));
  return (
    nameSights(screen.sights) ??
    (field
      ? called('Form', field.name)
      : called(screen.sights.length + screen.shapes.length > 0 ? 'No text' : 'Empty', undefined))
  );
}

/** The screen at which a stay had come to rest: its last, but for those with the ripple of the next action. */
function restOf({ stretch, screen }: Stay, next: Stay | undefined): Screen {
  const acted = Math.min(...[...(next?.stretch.causes ?? [])].filter(isAction).map(({ id }) => id));
  const before = stretch.screens.findLast(({ commit }) => commit.id < acted);
  return before && screenKey(before) === screenKey(screen) ? before : screen;
}

function focusOf({ stretch, before }: Stay, rest: Screen, { name, text = name }: Naming): number[] {
  const { shown } = changeOf(before, rest);
  const names = (sight: Sight): boolean => wordsOf(sight)?.startsWith(text.replace(/…$/, '')) ?? false;
  const shapes = shapesOnlyIn(rest, before).filter(({ key }) => stretch.shapes.has(key));
  const all = [...shown.filter(names), ...shown.filter(isBusySign), ...worded(shown), ...shown, ...shapes];
  return [...new Set(all.flatMap(({ place }) => place ?? []))];
}

/** A flow asks again for each of its runs whenever one more has ended. */
const known = new WeakMap<Trace, readonly State[]>();

/** The distinct states of one run, in order. */
export function statesOf(trace: Trace): readonly State[] {
  if (!known.has(trace)) known.set(trace, findStates(trace));
  return known.get(trace)!;
}

function findStates(trace: Trace): State[] {
  const pending = trace.pending.flatMap((id) => eventById(trace, id) ?? []).filter((event) => event.kind === 'request');
  const stays = staysOf(trace, pending);
  const states: State[] = [];
  for (const [index, stay] of stays.entries()) {
    const { stretch, before, screen, shown } = stay;
    const next = stays[index + 1];
    const change = { shown, hidden: changeOf(before, screen).hidden };
    const leads = leadsOf(trace, stretch.causes);
    const isLoading = next ? standsIn(stay, next, index === 0) : standsInForGood(trace, stay, pending, index === 0);
    // An error stays one while the work is tried again, unless it shows that it is.
    const failure = isFailed(stretch) && !(isLoading && shown.some(isBusySign)) ? nameFailure(stay, states) : undefined;
    const naming: Naming =
      failure ?? (isLoading ? { name: 'Loading', tone: 'loading' } : namePlain(stay, change, leads, states));
    const rest = restOf(stay, next);
    states.push({
      ...naming,
      ...change,
      leads,
      causes: [...stretch.causes],
      first: stretch.screens[0]!.commit,
      screen: rest,
      lastFrame: screen.frame,
      focus: focusOf(stay, rest, naming),
      waiting: next ? [] : [...new Set(pending.map(shortName))],
    });
  }
  return states;
}
