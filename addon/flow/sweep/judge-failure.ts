// Says what the application shows when a piece of work has failed, or has come back empty.
import { eventsOf } from '../../trace/queries';
import { isLoadingIndicator } from '../loading';
import { errorText, hasText, withText } from '../naming';
import { shapesOnlyIn } from '../screen';
import { textOf, type VisibleElement } from '../visible-elements';
import { isWrite, OF_WRAPPER, onlyUnlocks, OWN_ROUTES, unknown, UNLOCKS, type Evidence, type Verdict } from './judge';
import { looksSame, onlyIn, placeholdersIn, quoted, textsGained } from './screen-differences';
import { isBlank, wordsIn, wordsOn, type Shot, type Tried } from './trial-screens';

const firstLine = (text: string | undefined): string => (text ? `: ${text.trim().split('\n', 1)[0]}` : '');

/** React Router catches what no route of the application does, and shows a page with a stack trace under this heading. */
const hasRouterErrorPage = (shot: Shot | undefined): boolean =>
  shot?.elements.some(({ role, text }) => role === 'heading' && text === 'Unexpected Application Error!') ?? false;

function crashIn({ facts, held, end }: Tried, usual: Shot | undefined): Verdict | undefined {
  if (hasRouterErrorPage(end) && !hasRouterErrorPage(held) && !hasRouterErrorPage(usual))
    return facts.ownRoutes && facts.thrown === undefined
      ? unknown(OWN_ROUTES)
      : { has: 'no', rule: 'crash', text: "is replaced by React Router's default error page", shot: end };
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

/** A clock shows another time in each run, but it changes after a failure too. */
function endsAsUsual(failed: Tried, answered: Tried): boolean {
  const gained = new Set(textsGained(failed).map(({ text }) => wordsIn(text)));
  return (
    wordsOn(failed.end) === wordsOn(answered.end) &&
    textsGained(answered).every(({ text }) => gained.has(wordsIn(text)))
  );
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
  if (!writes && answered && !isBlankButUsed && endsAsUsual(failed, answered)) return undefined;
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
    return missing(
      `${placeholders.some(isLoadingIndicator) || !quoted(placeholders) ? 'stays in its loading state' : 'goes on showing what it shows while it waits'}${quoted(placeholders)}`,
    );
  if (facts.ofWrapper && !isBlank(end)) return unknown(OF_WRAPPER);
  if (empty && wordsOn(end) === wordsOn(empty.end) && !isBlank(end))
    return missing(`looks as it does with no data${quoted(placeholdersIn(end, answered?.end, before))}`);
  if (familiar.length > 0) return missing(`shows what it also shows after a success${quoted(familiar)}`);
  return missing(isBlank(end) ? 'shows nothing' : 'does not tell the user');
}
