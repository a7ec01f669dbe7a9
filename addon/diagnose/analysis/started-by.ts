import type { EventOf, Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { inherit } from './chains';
import { isZeroDelayTimer, isTestCode } from './triggers';
import { perTrace, type TraceIndex } from './trace-index';

/** A call that the story or the application made. Its line is not always known. */
interface OwnCall {
  source: Source | undefined;
  /** The play function made the call. */
  byPlay: boolean;
  /** Set if the call dispatched an event, as `focus()` does. It becomes `crossed` once the chain passes a render. */
  dispatch?: 'direct' | 'crossed';
}

function callOfPlay(event: TraceEvent): OwnCall | undefined {
  const isOwnCode =
    event.kind === 'timer' ||
    (event.kind === 'phase' ? event.name === 'playing' : event.kind === 'step' && event.type === 'group');
  return isOwnCode ? { source: undefined, byPlay: true } : undefined;
}

function callOfWork(work: EventOf<'request' | 'timer' | 'task'>, before: OwnCall | undefined): OwnCall | undefined {
  // After a render, project work counts as a new call, and a component that measures itself has no caller.
  const startsAnew =
    before?.dispatch === 'crossed' && (work.source || (work.kind === 'task' && work.type === 'observer'));
  const call = startsAnew ? undefined : before;
  if (call?.source || !work.source) return call;
  return { source: call?.byPlay ? (work.calledFrom ?? work.source) : work.source, byPlay: call?.byPlay ?? false };
}

/** For each event, the call in the project's code that led to it. */
const ownCalls = perTrace((index) => {
  // A commit has one cause, but may show many updates.
  const ofCommit = new Map<number | undefined, OwnCall>();
  const crossed = (call: OwnCall | undefined): OwnCall | undefined =>
    call?.dispatch && { ...call, dispatch: 'crossed' };
  return inherit<OwnCall>(index, (event, call) => {
    if (isTestCode(event)) return callOfPlay(event);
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
        // A library may respond to the project's event with its own event, for example by moving the focus.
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

/** For each event, the user action in the test that caused it with no render and no delay in between. */
const actions = perTrace((index) =>
  inherit<EventOf<'step'>>(index, (event, action) => {
    if (event.kind === 'step') return event.type === 'user-event' || event.type === 'fire-event' ? event : undefined;
    return event.kind === 'input' ||
      event.kind === 'act' ||
      isZeroDelayTimer(event) ||
      (event.kind === 'task' && event.type === 'file')
      ? action
      : undefined;
  }),
);

/** The actions whose result a library later rendered, as a form library does with validation errors. */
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

/** The story's or application's call that caused an update. Undefined for a library's own background work. */
export function startedBy(index: TraceIndex, update: UpdateEvent): OwnCall | undefined {
  const call = ownCalls(index).get(update);
  const cause = index.causeOf(update)?.kind;
  // After a DOM event or an effect, a project line on the stack only shows what made React run.
  const own = cause === 'input' || cause === 'effect' || cause === 'commit' ? undefined : update.source;
  const source = call?.source ?? update.calledFrom ?? own;
  if (call || source) return { source, byPlay: call?.byPlay ?? false };
  const action = actionOf(index, update);
  return action && answeredActions(index).has(action) ? { source: action.source, byPlay: false } : undefined;
}
