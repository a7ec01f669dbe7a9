import type { UpdateEvent } from '../../trace/events';
import { overwrites } from '../core/overwrites';
import type { Recording } from '../core/recording';
import type { Scheduled } from './state';

/** What the real values say of an update, which their previews cannot. `hook` is absent for a class. */
export function compareValues(
  run: Recording,
  { event, instance, context: { response } }: Scheduled,
  hook: number | undefined,
  before: unknown,
  after: unknown,
): Pick<UpdateEvent, 'unchanged' | 'overwrote'> | undefined {
  if (Object.is(before, after)) return { unchanged: true };
  if (!response) return undefined;
  const write = { before, after, isPlain: event.type === 'state' && !event.updater };
  const writes = (instance.writes ??= new Map());
  const slot = hook ?? event.state;
  const newer = writes.get(slot);
  if (newer?.run === run.key && newer.request > response.request) {
    return overwrites({ ...write, body: response.body }, newer) ? { overwrote: newer.update } : undefined;
  }
  writes.set(slot, { ...write, update: event.id, request: response.request, run: run.key });
  return undefined;
}
