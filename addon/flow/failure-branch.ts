import type { RequestEvent, TraceEvent } from '../trace/events';
import { causeChain, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, leadsOf } from './leads';
import { called, CRASH, errorWords, NO_ERROR_STATE, worded, type Naming } from './naming';
import { sightKey, wordsOf, type Sight } from './sights';
import { statesOf, type State } from './states';

const renamed = (state: State, naming: Naming): State => ({ ...state, text: undefined, ...naming });

/** The state that tells of an error, pictured once all else has come to rest, if the error is still there then. */
function pictured(state: State, news: Sight[], { screen }: State): State {
  const keys = new Set(news.map(sightKey));
  const focus = screen.sights.filter((sight) => keys.has(sightKey(sight))).flatMap(({ place }) => place ?? []);
  return focus.length > 0 ? { ...state, screen, focus } : state;
}

/**
 * What the user sees once a request has failed, up to where that is told or stays untold. `usual` are the states of the
 * run without the failure, `from` is the one in which the request was pending, and `failed` are its tries in `trace`.
 */
export function branchOf(usual: readonly State[], from: State, trace: Trace, failed: RequestEvent[]): State[] {
  const failedAt = failed[0]!.end!;
  const known = new Set(usual.flatMap(({ tone, screen }) => (tone === 'error' ? [] : screen.sights.map(wordsOf))));
  const newsOf = ({ shown }: State): Sight[] => worded(shown).filter((sight) => !known.has(wordsOf(sight)));
  const isBrought = ({ causes }: State): boolean => failed.some((request) => causes.includes(request));
  const laterActions = ({ causes }: State): TraceEvent[] =>
    causes.filter((cause) => isAction(cause) && cause.at > failedAt);
  // The error may wait for something else: another answer, or the user opening what was to show the data.
  const tells = (state: State): boolean =>
    newsOf(state).length > 0 &&
    (isBrought(state) ||
      laterActions(state).length > 0 ||
      state.tone === 'error' ||
      newsOf(state).some(({ role }) => role === 'alert'));

  const states = statesOf(trace);
  const before = states.filter(({ first }) => first.at < failedAt);
  const after = states.slice(before.length);
  const acted = after.findIndex((state) => laterActions(state).length > 0);
  const leftAlone = acted < 0 ? after : after.slice(0, acted);
  const resting = leftAlone.at(-1) ?? before.at(-1) ?? from;

  const action = causeChain(trace, failed[0]!, 50).findLast(isAction);
  const opening = action && !before.some(({ causes }) => causes.includes(action)) ? [action] : [];
  /** The branch's first state, with an edge that names the tries. */
  const entered = (state: State, tries = failed, more: TraceEvent[] = []): State => ({
    ...state,
    leads: leadsOf(trace, [...opening, ...tries, ...more]),
  });

  const isBlank = resting.screen.sights.length + resting.screen.shapes.length === 0;
  const hasThrown = eventsOf(trace, 'error').some(
    ({ type, at }) => (type === 'uncaught' || type === 'story') && at >= failedAt,
  );
  if (isBlank && (leftAlone.length > 0 || hasThrown)) return [renamed(entered(resting), CRASH)];

  const telling = leftAlone.some(tells) ? leftAlone.filter(tells) : after.filter(tells).slice(0, 1);
  const last = telling.pop();
  if (last && (last.tone !== 'loading' || last !== states.at(-1))) {
    const error = renamed(pictured(last, newsOf(last), resting), called('Error', errorWords(newsOf(last)), 'error'));
    const [first, ...others] = [...telling, error];
    const tries = failed.filter(({ end }) => others.length === 0 || end! <= first.first.at);
    return [entered(first, tries, laterActions(first)), ...others];
  }
  if (hasThrown) return [renamed(entered(resting), CRASH)];
  const isTakenBack =
    isBrought(resting) &&
    resting.tone === 'plain' &&
    from.tone !== 'loading' &&
    resting.shown.some(({ state }) => state);
  return [isTakenBack ? entered(resting) : renamed(entered(resting), NO_ERROR_STATE)];
}
