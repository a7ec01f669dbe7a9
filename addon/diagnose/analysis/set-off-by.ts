import type { EventOf, Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { inherit } from './chains';
import { isHop, isPlay } from './triggers';
import { perTrace, type TraceIndex } from './trace-index';

/** A call that the story or the application made. Its line is not always known. */
interface OwnCall {
  source: Source | undefined;
  /** The play function made it. */
  byPlay: boolean;
  /** It dispatched an event, as `focus()` does. Such a call is followed through renders, which it has `crossed`. */
  dispatch?: 'direct' | 'crossed';
}

function callOfPlay(event: TraceEvent): OwnCall | undefined {
  const isOwnCode =
    event.kind === 'timer' ||
    (event.kind === 'phase' ? event.name === 'playing' : event.kind === 'step' && event.type === 'group');
  return isOwnCode ? { source: undefined, byPlay: true } : undefined;
}

function callOfWork(work: EventOf<'request' | 'timer' | 'task'>, before: OwnCall | undefined): OwnCall | undefined {
  // After a render, work in the project's code counts as a new call, and a component that measures itself has no
  // caller.
  const startsAnew =
    before?.dispatch === 'crossed' && (work.source || (work.kind === 'task' && work.type === 'observer'));
  const call = startsAnew ? undefined : before;
  if (call?.source || !work.source) return call;
  return { source: call?.byPlay ? (work.calledFrom ?? work.source) : work.source, byPlay: call?.byPlay ?? false };
}

/** For each event, the call of the project's that it follows from. */
const ownCalls = perTrace((index) => {
  // A commit has one cause, but may show many updates.
  const ofCommit = new Map<number | undefined, OwnCall>();
  const crossed = (call: OwnCall | undefined): OwnCall | undefined =>
    call?.dispatch && { ...call, dispatch: 'crossed' };
  return inherit<OwnCall>(index, (event, call) => {
    if (isPlay(event)) return callOfPlay(event);
    switch (event.kind) {
      case 'leak':
        return undefined;
      case 'input':
        if (event.source)
          return {
            source: event.source,
            byPlay: call?.dispatch !== 'crossed' && call?.byPlay === true,
            dispatch: 'direct',
          };
        // A library may answer the project's event with one of its own, as by moving the focus on.
        return call?.dispatch && call;
      case 'update':
        if (call?.dispatch && !ofCommit.has(event.commit)) ofCommit.set(event.commit, call);
        return call;
      case 'commit':
        return crossed(ofCommit.get(event.id) ?? call);
      case 'effect':
        return crossed(call);
      case 'request':
      case 'timer':
      case 'task':
        return callOfWork(event, call);
      default:
        return call;
    }
  });
});

/** For each event, the action of play's that it follows from with no render and no pause in between. */
const actions = perTrace((index) =>
  inherit<EventOf<'step'>>(index, (event, action) => {
    if (event.kind === 'step') return event.type === 'user-event' || event.type === 'fire-event' ? event : undefined;
    return event.kind === 'input' ||
      event.kind === 'act' ||
      isHop(event) ||
      (event.kind === 'task' && event.type === 'file')
      ? action
      : undefined;
  }),
);

/** The actions whose result a library went on to put on the screen, as a form does with its errors. */
const answeredActions = perTrace((index) => {
  const shown = index
    .of('update')
    .filter(({ commit, verdict }) => verdict !== 'act' && index.get('commit', commit)?.shown?.length);
  return new Set(shown.map((update) => actionOf(index, update)));
});

function actionOf(index: TraceIndex, update: UpdateEvent): EventOf<'step'> | undefined {
  const cause = index.causeOf(update);
  return cause && actions(index).get(cause);
}

/** What the story or the application did to bring an update about. Absent for a library's own housekeeping. */
export function setOffBy(index: TraceIndex, update: UpdateEvent): OwnCall | undefined {
  const call = ownCalls(index).get(update);
  const cause = index.causeOf(update)?.kind;
  // Under a DOM event or an effect, a project line on the stack only shows what made React run.
  const own = cause === 'input' || cause === 'effect' || cause === 'commit' ? undefined : update.source;
  const source = call?.source ?? update.calledFrom ?? own;
  if (call || source) return { source, byPlay: call?.byPlay ?? false };
  const action = actionOf(index, update);
  return action && answeredActions(index).has(action) ? { source: action.source, byPlay: false } : undefined;
}
