// Compares the screens of a piece of work's trials, and says which states the application has.
import { withDescendants } from '../../diagnose/analysis/chains';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import type { FailureRule } from '../../diagnose/rules';
import type { ElementSummary } from '../../trace/events';
import { isWork } from '../../trace/failure';
import { eventById, eventsOf } from '../../trace/queries';
import { isLoadingIndicator } from '../loading';
import { errorText, hasText, withText } from '../naming';
import { shapesOnlyIn } from '../screen';
import { elementKey, textOf, without, type ScreenContent, type VisibleElement } from '../visible-elements';
import { isBlank, wordsIn, wordsOn, type Shot, type Tried } from './trial-screens';
import type { Reach } from './work';

/** What is known of one state. `text` is its words, or why it is unknown, or the end of a finding's sentence. */
export type Verdict =
  { has: 'yes' | 'unknown'; text?: string } | { has: 'no'; text: string; rule: FailureRule; shot: Shot };

/** The trials of one piece of work in one test. A write is never answered, so it has neither `answered` nor `empty`. */
export interface Evidence {
  reach: Reach;
  /** What the work's success has put on the screen in any story or test. */
  shown: ElementSummary[];
  answered?: Tried;
  empty?: Tried;
  /** The result has no data, and the screen would show it if it had. */
  isBlankButUsed?: boolean;
}

const unknown = (text: string): Verdict => ({ has: 'unknown', text });

const onlyIn = (shot: ScreenContent, ...others: (ScreenContent | undefined)[]): VisibleElement[] =>
  others.reduce((left, other) => without(left, other?.elements ?? [], elementKey), shot.elements);

const looksSame = (a: ScreenContent, b: ScreenContent): boolean =>
  onlyIn(a, b).length + onlyIn(b, a).length + shapesOnlyIn(a, b).length + shapesOnlyIn(b, a).length === 0;

const quoted = (elements: VisibleElement[]): string => {
  const text = errorText(elements);
  return text ? `: "${text}"` : '';
};

/** A function does not say whether it writes. One that a user's action calls does, unless it brings something to show. */
export function isWrite({ reach: { facts, isFromAction, isRefresh }, answered }: Evidence): boolean {
  if (!isFromAction || facts.kind) return isFromAction && facts.kind === 'write';
  return !facts.lists && !isRefresh && !answered?.facts.bringsText;
}

/** A write often changes nothing by itself, and makes the application load its data again. */
function hasEffect({ trace, facts: { event: id } }: Tried): boolean {
  const index = indexTrace(trace);
  return [...withDescendants(index, [eventById(trace, id)!])].some(
    (event) => event.id !== id && (event.kind === 'update' || isWork(event)),
  );
}

export function isUsed(evidence: Evidence, failed: Tried): boolean {
  const { reach, answered } = evidence;
  const tried = [answered, failed].filter((one) => one !== undefined);
  if (isWrite(evidence)) return reach.use !== 'unknown' || tried.some(hasEffect);
  if (evidence.isBlankButUsed || (!answered && reach.use === 'screen')) return true;
  const changesScreen = (one: Tried): boolean => one.after.some((shot) => !looksSame(shot, one.held));
  return tried.some((one) => changesScreen(one) && (one === answered || hasEffect(one)));
}

/** Whether the screen shows what `filled` has added to a result that had no data. */
export const showsFilling = (answered: Tried, filled: Tried): boolean =>
  hasEffect(filled) &&
  (!looksSame(filled.end, answered.end) ||
    filled.end.nodes.length - filled.held.nodes.length > answered.end.nodes.length - answered.held.nodes.length);

const UNLOCKS = 'it only decides which buttons and links to show';

/** A permission or a feature flag is not content, and a page is right to leave out what it does not know to be allowed. */
function onlyUnlocks(answered: Tried | undefined): boolean {
  if (!answered || answered.facts.bringsText || isBlank(answered.held)) return false;
  const { held, end } = answered;
  const added = without(end.nodes, held.nodes, ({ text }) => text).filter(({ text }) => text);
  return added.length > 0 && added.every(({ control }) => control) && withText(onlyIn(held, end)).length === 0;
}

/** The same words with another number, or with more words added, as in `Orders (0)` or in a title that gains a name. */
const growsInto = (element: VisibleElement, other: VisibleElement): boolean =>
  hasText(element) && !isLoadingIndicator(element) && wordsIn(textOf(other)).startsWith(wordsIn(textOf(element)));

/** A count or a date that stands in for the real one looks like data, and does not say that anything is coming. */
const isDefaultValue = (element: VisibleElement): boolean =>
  hasText(element) && !isLoadingIndicator(element) && /\d/.test(textOf(element)!);

/** What only this screen has, with the plainest signs of loading first. */
function placeholdersIn(shot: Shot, ...others: (Shot | undefined)[]): VisibleElement[] {
  const replacements = others.flatMap((other) => (other ? onlyIn(other, shot) : []));
  return onlyIn(shot, ...others)
    .filter((element) => !isDefaultValue(element) && !replacements.some((other) => growsInto(element, other)))
    .sort((a, b) => Number(isLoadingIndicator(b)) - Number(isLoadingIndicator(a)));
}

/** `later` are the screens on which whatever says "loading" has gone. */
function signOfLoading({ before, held }: Tried, later: Shot[]): Verdict | undefined {
  const signs = placeholdersIn(held, before, ...later);
  const others = [before, ...later];
  const hasShape = held.shapes.some(({ key }) => others.every(({ shapes }) => !shapes.some((one) => one.key === key)));
  const hasMark = [...held.marks].some((mark) => others.every(({ marks }) => !marks.has(mark)));
  const hasMore = others.every((other) => shapesOnlyIn(held, other).length > 0);
  return signs.length > 0 || hasShape || hasMark || hasMore
    ? { has: 'yes', text: textOf(withText(signs)[0]) }
    : undefined;
}

export function loadingState(evidence: Evidence, failed: Tried): Verdict {
  const { reach, answered, empty } = evidence;
  const { before, held } = answered ?? failed;
  const missing = (text: string): Verdict => ({ has: 'no', rule: 'no-loading-state', text, shot: held });
  if (isWrite(evidence)) {
    if (!looksSame(before, held)) return { has: 'yes', text: textOf(withText(placeholdersIn(held, before))[0]) };
    return (
      signOfLoading(answered ?? failed, [(answered ?? failed).end]) ?? missing('looks as it did before the action')
    );
  }
  if (reach.isRefresh) return unknown('the tests reach it only as a refresh of what is on the screen');
  if (!answered) return reach.hasRemoved ? { has: 'yes' } : unknown('it is never sent, so its result was not seen');
  const sign = signOfLoading(answered, [answered.end, ...(empty && !isBlank(empty.end) ? [empty.end] : [])]);
  if (sign) return sign;
  if (onlyUnlocks(answered)) return unknown(UNLOCKS);
  const gone = onlyIn(held, answered.end);
  const added = withText(onlyIn(answered.end, held)).filter((one) => !gone.some((old) => growsInto(old, one)));
  if (evidence.isBlankButUsed || added.length === 0) return unknown('its result adds no text to the screen');
  if (isBlank(held)) return missing('shows nothing');
  const emptyText = empty && wordsOn(empty.end) === wordsOn(held) && quoted(onlyIn(held, answered.end, before));
  return missing(emptyText ? `looks as it does with no data${emptyText}` : 'does not show that anything is coming');
}

const firstLine = (text: string | undefined): string => (text ? `: ${text.trim().split('\n', 1)[0]}` : '');

/** React Router catches what no route of the application does, and shows a page with a stack trace under this heading. */
const hasRouterErrorPage = (shot: Shot | undefined): boolean =>
  shot?.elements.some(({ role, text }) => role === 'heading' && text === 'Unexpected Application Error!') ?? false;

function crashIn({ facts, held, end }: Tried, usual: Shot | undefined): Verdict | undefined {
  if (hasRouterErrorPage(end) && !hasRouterErrorPage(held) && !hasRouterErrorPage(usual))
    return { has: 'no', rule: 'crash', text: "is replaced by React Router's default error page", shot: end };
  // A component that renders nothing without data has not crashed.
  const isGone = isBlank(end) && facts.thrown !== undefined && !(isBlank(held) && usual && isBlank(usual));
  return isGone
    ? { has: 'no', rule: 'crash', text: `crashes and leaves a blank page${firstLine(facts.thrown)}`, shot: end }
    : undefined;
}

const rejectionIn = ({ trace, facts }: Tried): string | undefined =>
  eventsOf(trace, 'error').find(({ type, id }) => type === 'rejection' && id > facts.held!)?.message;

export function emptyState({ answered, empty }: Required<Pick<Evidence, 'empty'>> & Evidence): Verdict {
  const crash = crashIn(empty, answered?.end);
  // What also happens with data is no fault of the empty lists.
  const usual = answered && (answered.facts.thrown ?? rejectionIn(answered));
  const thrown = empty.facts.thrown ?? rejectionIn(empty);
  if (usual === undefined && (crash ?? thrown) !== undefined)
    return crash ?? { has: 'no', rule: 'crash', text: `throws${firstLine(thrown)}`, shot: empty.end };
  const [text] = withText(placeholdersIn(empty.end, empty.before, answered?.end)).filter(({ text }) =>
    /\p{L}/u.test(text ?? ''),
  );
  return text ? { has: 'yes', text: textOf(text) } : unknown('nothing on the screen says that there is no data');
}

/** Undefined if the screen ends as it does when the work succeeds, and so does not need its result. */
export function errorState(evidence: Evidence, failed: Tried): Verdict | undefined {
  const { shown, answered, isBlankButUsed, empty = isBlankButUsed ? answered : undefined } = evidence;
  const { facts, before, held, after, end } = failed;
  const crash = answered?.facts.thrown === undefined ? crashIn(failed, answered?.end) : undefined;
  if (crash) return crash;
  const usual = [before, held, ...(answered?.after ?? []), ...(empty?.after ?? [])];
  const known = new Set([...usual.flatMap(({ elements }) => elements), ...shown].map((one) => wordsIn(textOf(one))));
  const isNews = (element: VisibleElement): boolean =>
    element.flag === 'invalid' ||
    (hasText(element) &&
      !isLoadingIndicator(element) &&
      /\p{L}{2}/u.test(wordsIn(textOf(element))) &&
      !known.has(wordsIn(textOf(element))));
  const news = after.flatMap((shot) => onlyIn(shot, held).filter(isNews));
  if (news.length > 0) return { has: 'yes', text: errorText(news) };
  const writes = isWrite(evidence);
  // What also runs when data arrives, such as a library of icons, reports nothing. A write may have a toast either way.
  const usuallyWoken = writes ? [] : [answered, empty].flatMap((one) => one?.facts.woken ?? []);
  const passedTo = facts.passedTo ?? facts.woken?.find((name) => !usuallyWoken.includes(name));
  if (passedTo) return unknown(`the failure is passed to ${passedTo}`);
  if (!writes && answered && !isBlankButUsed && wordsOn(end) === wordsOn(answered.end)) return undefined;
  if (!writes && onlyUnlocks(answered)) return unknown(UNLOCKS);
  const isUndone = onlyIn(held, before).some(({ state }) => state) && looksSame(before, end);
  if (writes && isUndone) return { has: 'yes', text: 'the change is undone' };
  // These words are no news, so another test's success shows them, usually as its empty state.
  const familiar = answered && !writes ? withText(placeholdersIn(end, held, answered.end)) : [];
  const hasNewShape = usual.every((shot) => shapesOnlyIn(end, shot).length > 0) && !looksSame(end, held);
  if (answered && hasNewShape && familiar.length === 0) return unknown('the screen changes, but has no new text');

  const rejection = rejectionIn(failed) === undefined ? '' : ' Nothing catches the error.';
  const missing = (text: string): Verdict => ({
    has: 'no',
    rule: 'no-error-state',
    text: `${text}.${rejection}`.replace(/\.$/, ''),
    shot: end,
  });
  const placeholders = placeholdersIn(end, before, answered?.end, empty?.end);
  if (looksSame(end, held) && placeholders.some((one) => answered ?? isLoadingIndicator(one)))
    return missing(`stays in its loading state${quoted(placeholders)}`);
  if (empty && wordsOn(end) === wordsOn(empty.end) && !isBlank(end))
    return missing(`looks as it does with no data${quoted(placeholdersIn(end, answered?.end, before))}`);
  if (familiar.length > 0) return missing(`shows what it also shows after a success${quoted(familiar)}`);
  return missing(isBlank(end) ? 'shows nothing' : 'does not tell the user');
}

export function doubleSubmit({ facts, before, held, end }: Tried): Verdict | undefined {
  // After an optimistic update, other data is another write, such as an undo.
  const isAgain = facts.again === 'same' || (facts.again === 'different' && looksSame(before, held));
  return isAgain
    ? {
        has: 'no',
        rule: 'double-submit',
        text: `sends it again if the user presses ${facts.repeatable} once more`,
        shot: end,
      }
    : undefined;
}
