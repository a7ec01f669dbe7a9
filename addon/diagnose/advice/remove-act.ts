import type { EventOf } from '../../trace/events';
import type { TraceIndex } from '../analysis/trace-index';

/** The lines inside an `act` whose calls have to be awaited once it is removed. */
export const linesToAwait = (index: TraceIndex, scope: EventOf<'act'>): number[] =>
  index
    .of('step')
    .filter(({ act, type }) => act === scope.id && /^(wait|user-event)$/.test(type))
    .map(({ source }) => source?.line ?? 0);
