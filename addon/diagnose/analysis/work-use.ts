// What a request or a mock's promise did to the page.
import type { TraceEvent, UpdateEvent } from '../../trace/events';
import { isWork, type WorkEvent } from '../../trace/failure';
import { inherit } from './chains';
import { groupBy, perTrace, type TraceIndex } from './trace-index';
import { isTestCode } from './triggers';

/** The updates that each piece of work led to without other work in between. */
const updatesByWork = perTrace((index) => {
  const works = inherit<TraceEvent>(index, (event, work) =>
    isWork(event) ? event : isTestCode(event) ? undefined : work,
  );
  return groupBy(index.of('update'), (update) => works.get(update));
});

/** A router's loader or action that was running when the work began. It passes the work's result on to the page. */
export const routeAround = (index: TraceIndex, work: TraceEvent): WorkEvent | undefined =>
  index
    .of('task')
    .findLast((task) => isOfRoute(task) && !isOfRoute(work) && task.id < work.id && work.at <= (task.end ?? Infinity));

export const isOfRoute = (event: TraceEvent): boolean =>
  event.kind === 'task' && /^(loader|action)\(/.test(event.label);

export const updatesFrom = (index: TraceIndex, work: TraceEvent): UpdateEvent[] =>
  updatesByWork(index).get(work) ?? updatesByWork(index).get(routeAround(index, work) ?? work) ?? [];

/** The component that started the work. For the work of an event handler, that is the one with state in the handler's file. */
export function componentOf(index: TraceIndex, work: WorkEvent): string | undefined {
  if (work.component) return work.component;
  const updates = updatesFrom(index, work);
  const files = [work.calledFrom, work.source].flatMap((line) => line?.file ?? []);
  const isInFile = ({ source }: UpdateEvent): boolean => files.includes(source?.file ?? '');
  const own =
    updates.find(isInFile) ?? index.of('update').findLast((update) => update.id < work.id && isInFile(update));
  return (own ?? updates.find((update) => !update.package) ?? updates[0])?.component;
}
