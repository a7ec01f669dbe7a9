// Compares the screens of a piece of work's trials, and says whether it is used and what happens while it is pending.
import { withDescendants } from '../../diagnose/analysis/chains';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import { routeAround } from '../../diagnose/analysis/work-use';
import type { FailureRule } from '../../diagnose/rules';
import type { ElementSummary } from '../../trace/events';
import { isWork } from '../../trace/failure';
import { eventById } from '../../trace/queries';
import { withText } from '../naming';
import { shapesOnlyIn } from '../screen';
import { textOf } from '../visible-elements';
import { growsInto, looksSame, onlyIn, placeholdersIn, quoted, textsGained } from './screen-differences';
import { isBlank, wordsOn, type Shot, type Tried } from './trial-screens';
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

export const unknown = (text: string): Verdict => ({ has: 'unknown', text });

/** A function does not say whether it writes. One that a user's action calls does, unless it brings something to show. */
export function isWrite({ reach: { facts, isFromAction, isRefresh }, answered }: Evidence): boolean {
  if (!isFromAction || facts.kind) return isFromAction && facts.kind === 'write';
  return !facts.lists && !isRefresh && !answered?.facts.bringsText;
}

/** A write often changes nothing by itself, and makes the application load its data again. */
function hasEffect({ trace, facts: { event: id } }: Tried): boolean {
  const index = indexTrace(trace);
  const work = eventById(trace, id)!;
  const roots = [work, routeAround(index, work) ?? work];
  return [...withDescendants(index, roots)].some(
    (event) => !roots.includes(event) && (event.kind === 'update' || isWork(event)),
  );
}

/** The test has replaced what tells the user, such as a toast. */
const isReported = ({ facts }: Tried): boolean => facts.passedTo !== undefined || Boolean(facts.woken?.length);

export function isUsed(evidence: Evidence, failed: Tried): boolean {
  const { reach, answered } = evidence;
  const tried = [answered, failed].filter((one) => one !== undefined);
  if (isWrite(evidence)) return reach.use !== 'unknown' || tried.some((one) => hasEffect(one) || isReported(one));
  if (evidence.isBlankButUsed || (!answered && reach.use === 'screen')) return true;
  if (answered && textsGained(answered).length > 0 && hasEffect(answered)) return true;
  const changesScreen = (one: Tried): boolean => one.after.some((shot) => !looksSame(shot, one.held));
  return tried.some((one) => changesScreen(one) && (one === answered || hasEffect(one)));
}

/** Whether the screen shows what `filled` has added to a result that had no data. */
export const showsFilling = (answered: Tried, filled: Tried): boolean =>
  hasEffect(filled) &&
  (!looksSame(filled.end, answered.end) ||
    filled.end.nodes.length - filled.held.nodes.length > answered.end.nodes.length - answered.held.nodes.length);

export const UNLOCKS = 'it only decides which buttons and links to show';
export const OF_WRAPPER = 'a provider around the component starts it, and another component may show that state';
export const OWN_ROUTES = "the test has routes of its own, and the application's outer routes may show that state";

/** A permission or a feature flag is not content, and a page is right to leave out what it does not know to be allowed. */
export function onlyUnlocks(answered: Tried | undefined): boolean {
  if (!answered || answered.facts.bringsText || isBlank(answered.held)) return false;
  const { held, end } = answered;
  const added = textsGained(answered);
  return added.length > 0 && added.every(({ control }) => control) && withText(onlyIn(held, end)).length === 0;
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
  if (answered.facts.ownRoutes && isBlank(held)) return unknown(OWN_ROUTES);
  if (answered.facts.ofWrapper && !isBlank(held)) return unknown(OF_WRAPPER);
  const gone = onlyIn(held, answered.end);
  const added = withText(onlyIn(answered.end, held)).filter((one) => !gone.some((old) => growsInto(old, one)));
  if (evidence.isBlankButUsed || added.length === 0) return unknown('its result adds no text to the screen');
  if (isBlank(held)) return missing('shows nothing');
  const emptyText = empty && wordsOn(empty.end) === wordsOn(held) && quoted(onlyIn(held, answered.end, before));
  return missing(emptyText ? `looks as it does with no data${emptyText}` : 'does not show that anything is coming');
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
