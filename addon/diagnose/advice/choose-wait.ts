// Finds, for an update, something on screen that a test can wait for.
import type { TraceEvent, UpdateEvent } from '../../trace/events';
import { inherit } from '../analysis/chains';
import { groupBy, perTrace, type TraceIndex } from '../analysis/trace-index';
import { isTestCode, triggers } from '../analysis/triggers';
import { findableIn, type Findable, type Query, type Wait } from './wait';

/** Skeleton placeholders fill their boxes with zero-width characters. */
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

const isQuotable = (text: string | undefined): text is string => VISIBLE.test(text ?? '') && !text!.includes('•••');

const byText = ({ text }: Findable): Query | undefined => (isQuotable(text) ? { by: 'Text', text } : undefined);

function queryFor(element: Findable): Query | undefined {
  const { role, name, testId } = element;
  if (isQuotable(testId)) return { by: 'TestId', text: testId };
  if (role && isQuotable(name)) return { by: 'Role', role, name };
  return byText(element) ?? (role ? { by: 'Role', role } : undefined);
}

/**
 * Ranks main content first: a heading, a message, the longest text, then a control. Initials and bare roles rank last.
 */
function rank({ text, role, name, testId }: Findable): number {
  if (testId) return 4.5;
  const words = [name, text].find(isQuotable);
  if (words === undefined) return 6;
  if (role === 'heading') return 0;
  if (/^(alert|alertdialog|dialog|status)$/.test(role ?? '')) return 1;
  // A single lower-case word is often a name that an icon font draws as an icon.
  if (words.length <= 2 || (!role && /^[a-z_]+$/.test(words))) return 5;
  return isQuotable(name) ? 4 : 3 + 1 / words.length;
}

const byRank = (elements: readonly Findable[]): Findable[] =>
  elements.filter((element) => queryFor(element) !== undefined).sort((a, b) => rank(a) - rank(b));

/** Testing Library's default timeout. */
const DEFAULT_TIMEOUT = 1_000;

/** A timeout with room to spare, in whole seconds, for something that takes this long. */
export const generousTimeout = (ms: number): number => Math.ceil((2 * ms) / 1000) * 1000;

/** For each event, the total delay of the real timers since the test's step. The event cannot happen any sooner. */
const timerDelays = perTrace((index) =>
  inherit<number>(index, (event, delay = 0) => {
    if (isTestCode(event)) return 0;
    return event.kind === 'timer' && !event.virtual ? delay + event.delay : delay;
  }),
);

function waitFor({ element, copies, removed }: Target, delay: number): Wait {
  const place = {
    inPortal: element.portal === true,
    timeout: delay < DEFAULT_TIMEOUT ? undefined : generousTimeout(delay),
  };
  if (copies > 0) return { type: 'appears', query: queryFor(element)!, isSeveral: copies > 1, ...place };
  // An element that is animating out often loses its role before it is removed, so we prefer its text.
  return { type: 'disappears', query: byText(element) ?? queryFor(element)!, isSeveral: removed > 1, ...place };
}

/** A year, a time of day or a numeric date. */
const DATE_OR_TIME = /\b20\d\d\b|\d:\d\d|\d[/.-]\d+[/.-]\d/;

/** Tests that share an edit need a wait in common, so we offer more than the best one. */
const MAX_CHOICES = 3;

/** An element that a commit adds or removes, so that a wait for it ends there. */
interface Target {
  element: Findable;
  /** How many elements its query finds after the commit, and how many the commit removed. */
  copies: number;
  removed: number;
  /** The commit after which that wait could begin without ending at once. Zero if it always could. */
  since: number;
}

const keyOf = (element: Findable): string => JSON.stringify(byText(element) ?? queryFor(element) ?? null);

/** The queries that find an element. One with a role alone also finds the elements that have a name or a text. */
const keysOf = (element: Findable): Set<string> =>
  new Set([keyOf(element), ...(element.role ? [keyOf({ role: element.role })] : [])]);

/** For each commit, what a test could wait for, best first: elements that it adds, then those that it removes. */
const targetsByCommit = perTrace((index) => {
  const targets = new Map<number, Target[]>();
  const { isStableText = (text: string) => !DATE_OR_TIME.test(text) } = index;
  const isStable = ({ text, name, testId }: Findable): boolean =>
    [text, name, testId].filter(isQuotable).every(isStableText);
  const onScreen = new Map<string, number>();
  /** The last commit in which a query began or ceased to find anything. */
  const changedIn = new Map<string, number>();
  const copies = (key: string): number => onScreen.get(key) ?? 0;
  // A test's cleanup empties the screen, in the same commit that would have rendered a late update.
  const cleanUp = index.host.recordsCleanUp
    ? index.of('update').find(({ type, at }) => type === 'root' && at >= (index.playEnd ?? Infinity))
    : undefined;
  for (const commit of index.of('commit')) {
    if (cleanUp && commit.id > cleanUp.id) break;
    const [shown, hidden] = [findableIn(commit, 'shown'), findableIn(commit, 'hidden')];
    const removed = groupBy(
      hidden.flatMap((element) => [...keysOf(element)]),
      (key) => key,
    );
    const added = shown.flatMap((element) => [...keysOf(element)]);
    const fresh = new Set(added.filter((key) => copies(key) === 0 && !removed.has(key)));
    for (const [key, same] of removed) onScreen.set(key, Math.max(0, copies(key) - same.length));
    for (const key of added) onScreen.set(key, copies(key) + 1);
    const gone = new Set([...removed.keys()].filter((key) => copies(key) === 0));
    const among = (elements: Findable[], keys: Set<string>): Target[] =>
      byRank(elements.filter((element) => keys.has(keyOf(element)) && isStable(element))).map((element) => {
        const key = keyOf(element);
        return { element, copies: copies(key), removed: removed.get(key)?.length ?? 0, since: changedIn.get(key) ?? 0 };
      });
    const appeared = among(shown, fresh).sort((a, b) => Number(a.copies > 1) - Number(b.copies > 1));
    targets.set(commit.id, [...appeared, ...among(hidden, gone)]);
    for (const key of [...fresh, ...gone]) changedIn.set(key, commit.id);
  }
  return targets;
});

/** The last of these updates that a wait can end on, if that wait begins before the first of them. */
function lastVisible(index: TraceIndex, updates: readonly UpdateEvent[]): [UpdateEvent, Target[]] | undefined {
  for (const update of updates.toReversed()) {
    const targets = targetsByCommit(index).get(update.commit ?? -1) ?? [];
    const usable = targets.filter(({ since }) => since < updates[0]!.id);
    if (usable.length > 0) return [update, usable];
  }
  return undefined;
}

/** The waits for the last of these updates that changed anything on screen, best first. */
export function lastWaitsFor(index: TraceIndex, updates: readonly UpdateEvent[]): Wait[] {
  const [update, targets = []] = lastVisible(index, updates) ?? [];
  const commit = index.get('commit', update?.commit);
  const delay = (commit && timerDelays(index).get(commit)) ?? 0;
  return [
    ...targets.filter(({ copies }) => copies > 0).slice(0, MAX_CHOICES),
    ...targets.filter(({ copies }) => copies === 0).slice(0, 1),
  ].map((target) => waitFor(target, delay));
}

export const lastWaitFor = (index: TraceIndex, updates: readonly UpdateEvent[]): Wait | undefined =>
  lastWaitsFor(index, updates)[0];

/** Whether the event needs more than microtasks, in which case an empty `act` would not cover it. */
export const takesTime = (event: TraceEvent | undefined): boolean =>
  event?.kind === 'timer' || event?.kind === 'request' || (event?.kind === 'task' && event.type !== 'mock');

/** Whether more of these updates can follow, after a delay, once the wait from `lastWaitFor` has ended. */
export function endsTooSoon(index: TraceIndex, updates: readonly UpdateEvent[]): boolean {
  const triggerOf = triggers(index);
  const last = updates.findLast(({ commit }) => commit !== undefined);
  const [shown] = lastVisible(index, updates) ?? [];
  if (!shown || !last) return true;
  const trigger = triggerOf(last);
  if (triggerOf(shown) !== trigger) return takesTime(trigger);
  // There is a delay before each chunk of a stream.
  return takesTime(trigger) && trigger?.kind === 'task' && (trigger.end === undefined || shown.commit !== last.commit);
}

/** Whether this is a CSS transition or an animation, or a timer that ran alongside one. */
const isAnimation = (event: TraceEvent | undefined): boolean =>
  (event?.kind === 'timer' && event.transition === true) || (event?.kind === 'task' && event.type === 'animation');

/** The wait for updates that come when an animation ends, which often change no text and no role. */
export function animationWaitFor(index: TraceIndex, updates: readonly UpdateEvent[]): Wait | undefined {
  const triggerOf = triggers(index);
  const others = updates.filter((update) => !isAnimation(triggerOf(update)));
  if (others.length === updates.length || index.trace.lastingAnimation) return undefined;
  return { type: 'animations', first: lastWaitFor(index, others) };
}
