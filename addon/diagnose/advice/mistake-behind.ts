// Many updates outside `act` are only the symptom of one mistake, and a wait for each would leave that mistake in place.
import type { UpdateEvent } from '../../trace/events';
import { causeChain } from '../../trace/queries';
import { MAX_CHAIN } from '../analysis/chains';
import { isDuringWaitWithFlagOn, isFromSecondCopy } from '../analysis/set-up-mistakes';
import { playEndId } from '../analysis/test-moments';
import { perTrace, type TraceIndex } from '../analysis/trace-index';
import { triggers } from '../analysis/triggers';
import { at, type Advice } from './advice';
import { describeChange } from './change';
import { assertInWait } from './check-changes';

interface Mistake {
  /** Equal wherever one change, or the same change in one file, removes it. */
  id: string;
  /** No change to a test would remove it. */
  isInSetUp?: boolean;
  /** A sentence to add to the finding. */
  reason?: string;
  advice: Advice;
}

/** That copy neither sends its events inside `act` nor turns the act flag off, so it is behind all that happens meanwhile. */
const usesSecondCopy = perTrace((index) =>
  index.of('step').some(({ type, keptActFlag }) => type === 'user-event' && keptActFlag),
);

function inSetUp(index: TraceIndex, update: UpdateEvent): Mistake | undefined {
  const { bringsTestingLibrary } = index.host;
  const isOwnEvent = isFromSecondCopy(index, triggers(index)(update));
  if (update.verdict === 'unguarded' && (isOwnEvent || usesSecondCopy(index))) {
    const text = bringsTestingLibrary
      ? "use Storybook's own userEvent or fireEvent, not a second copy of Testing Library"
      : 'install one version of @testing-library/dom, so that user-event and React Testing Library share it. npm ls @testing-library/dom lists the copies';
    const reason = isOwnEvent
      ? undefined
      : 'user-event has a copy of @testing-library/dom that React Testing Library has not set up.';
    return { id: 'second copy', isInSetUp: true, reason, advice: { text } };
  }
  if (!isDuringWaitWithFlagOn(index, update)) return undefined;
  const text =
    'use one copy of @testing-library/dom, or for composed stories call setProjectAnnotations() and its beforeAll';
  return { id: 'act flag', isInSetUp: true, advice: { text, location: at(index.get('step', update.wait)!.source) } };
}

function inWait(index: TraceIndex, update: UpdateEvent): Mistake | undefined {
  const reached = Math.min(update.id, playEndId(index));
  const wait = index.of('step').findLast(({ id, type }) => id < reached && type !== 'query' && type !== 'assertion');
  if (wait?.type !== 'wait') return undefined;
  const { name, source } = wait;
  if (wait.onlyReturns && (wait.noMatcher || wait.returned !== undefined))
    return {
      id: `ineffective wait ${source?.file}`,
      reason: `The ${name} before it ended at once, because its callback ${wait.noMatcher ? 'calls expect without a matcher' : 'cannot throw'}.`,
      advice: describeChange(index.trace, assertInWait(wait)),
    };
  if (!causeChain(index.trace, update, MAX_CHAIN).includes(wait) || wait.unknownToReact) return undefined;
  return {
    id: `event in wait ${source?.file}`,
    reason: `The callback of ${name} starts this work in each try, so that of its last try comes after the wait.`,
    advice: {
      text: `fire the event once, before the ${name}, and leave only assertions in its callback`,
      location: at(source),
    },
  };
}

export const mistakeBehind = (index: TraceIndex, update: UpdateEvent): Mistake | undefined =>
  inSetUp(index, update) ?? (index.host.reactWarns ? inWait(index, update) : undefined);
