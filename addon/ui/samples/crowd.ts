import type { TraceEvent } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { sample } from './search';

/** A trace of `size` events over ten seconds: timers that each update one of `components` components. */
export function crowd(size: number, components: number): Trace {
  const events: TraceEvent[] = [];
  for (let turn = 0; events.length < size; turn++) {
    const [id, at, instance] = [turn * 3, (turn * 30_000) / size, turn % components];
    const update = { kind: 'update', type: 'state', component: `Cell${instance}`, instance, state: 'value' } as const;
    const verdict = turn % 97 === 96 ? 'unguarded' : 'awaited';
    events.push(
      { id, kind: 'timer', type: 'timeout', delay: 0, outcome: 'fired', at, end: at + 0.1 },
      { id: id + 1, ...update, verdict, after: String(turn), at: at + 0.1, cause: id, commit: id + 2 },
      { id: id + 2, kind: 'commit', at: at + 0.2, cause: id + 1 },
    );
  }
  return sample(events.slice(0, size));
}
