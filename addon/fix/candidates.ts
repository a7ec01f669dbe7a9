import { earlyAction } from '../diagnose/early-action';
import { indexTrace, type TraceIndex } from '../diagnose/trace-index';
import { lastWaitFor } from '../diagnose/wait-fix';
import type { EventOf, Source } from '../trace/events';
import type { Finding } from '../trace/finding';
import { eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { intoAct, isEmptyAct, oneActAtATime, withFlaggedAct, withoutAct } from './acts';
import { awaitCall } from './awaits';
import { isSameEdit, type Repair } from './edits';
import { placesIn, type FindPlace, type OpenFile } from './place';
import { calleeName } from './source-file';
import { forUpdates, inTest, isAction } from './update-candidates';
import { addWait, intoWaitFor, replaceSleep, toFindBy, withoutSleep } from './waits';

type Step = EventOf<'step'>;
type Maybe = Repair | undefined;

/** The rules whose findings are the application's fault, which no edit of a test may hide. */
export const COMPONENT_RULES = ['stale-response', 'render-loop', 'leaked-work'];

function awaited(place: ReturnType<FindPlace>): Maybe {
  if (place) awaitCall(place.repair, place.files, place.file, place.call);
  return place?.repair;
}

/** Where a build's source map gives a line that has no call, any dropped call of that name may be the one. */
function droppedCalls(open: OpenFile, { source, name }: Step): Source[] {
  const file = source && open(source.file);
  if (!file) return [];
  return file
    .ofType('CallExpression')
    .filter((call) => calleeName(call) === name.replace(/^.*\./, ''))
    .filter((call) => file.parentOf(call)?.type === 'ExpressionStatement')
    .map(({ callee }) => ({ file: file.name, line: callee.loc!.end.line }));
}

function forFinding(index: TraceIndex, place: FindPlace, open: OpenFile, { rule, events: ids }: Finding): Maybe[] {
  const events = ids.flatMap((id) => eventById(index.trace, id) ?? []);
  const [first] = events;
  if (first?.kind === 'update' && /^(late|unguarded)-update$/.test(rule)) return forUpdates(index, place, events);
  if (rule === 'missing-await' && first?.kind === 'step') {
    const group = events.find((event): event is Step => event.kind === 'step' && event.type === 'group');
    const repairs = [group, first].map((step) => step && awaited(place(step.source, step.name)));
    if (repairs.some((repair) => repair?.edits.length)) return repairs;
    const step = group ?? first;
    return droppedCalls(open, step).map((source) => awaited(place(source, step.name)));
  }
  if (rule === 'fixed-sleep' && first?.kind === 'timer') {
    const during = index.of('update').filter(({ id, at }) => id > first.id && at <= (first.end ?? 0));
    const wait = lastWaitFor(index, during);
    // A sleep in which nothing shows may be there to see that nothing does.
    return [wait && replaceSleep(place(first.source), wait)];
  }
  if (first?.kind !== 'act') return [];
  const source = first.source ?? index.get('step', first.cause)?.source;
  if (rule === 'needless-act') {
    const lines = index
      .of('step')
      .flatMap((step) => (step.act === first.id && /^(wait|user-event)$/.test(step.type) ? [step.source?.line] : []));
    // One around a call that updated nothing may be there to see that it does not.
    const at = place(source, 'act');
    const wrapsRender = events.some((event) => event.kind === 'update' && event.type === 'root');
    if (lines.length === 0 && !wrapsRender && at && !isEmptyAct(at)) return [];
    return [withoutAct(at, ({ loc }) => wrapsRender || lines.includes(loc!.start.line))];
  }
  if (first.misuse?.includes('suspended')) return [intoAct(place(source), true)];
  return [
    first.misuse?.includes('overlap') ? oneActAtATime(place(source, 'act')) : undefined,
    awaited(place(source, 'act')),
    first.misuse?.includes('no-environment') ? withFlaggedAct(place(source, 'act')) : undefined,
  ];
}

const isSame = (a: Repair, b: Repair): boolean =>
  a.edits.length === b.edits.length && a.edits.every((edit, at) => isSameEdit(edit, b.edits[at]!));

function distinct(repairs: Maybe[]): Repair[] {
  const made = repairs.filter((repair): repair is Repair => Boolean(repair?.edits.length));
  return made.filter((repair, at) => made.findIndex((other) => isSame(repair, other)) === at);
}

/** The edits that may repair a finding, the one that a reviewer would like best first. None has been run. */
export function candidatesFor(trace: Trace, finding: Finding, open: OpenFile): Repair[] {
  if (COMPONENT_RULES.includes(finding.rule)) return [];
  return distinct(forFinding(indexTrace(trace), placesIn(trace, open), open, finding));
}

/** The same for a run in which a check came too early. `passing` is one in which it did not. */
export function candidatesForFailure(trace: Trace, open: OpenFile, passing?: Trace): Repair[] {
  const index = indexTrace(trace);
  const place = placesIn(trace, open);
  const failed = index.of('step').findLast(({ error }) => error !== undefined);
  if (!failed) return [];
  const check = (): Maybe => {
    const at = place(failed.source, failed.name);
    return failed.type === 'query' ? toFindBy(at) : failed.type === 'assertion' ? intoWaitFor(at) : undefined;
  };
  const previous = trace.events.findLast(
    (event) => event.id < failed.id && (isAction(event) || (event.kind === 'timer' && event.sleep)),
  );
  const sleep = previous?.kind === 'timer' ? place(previous.source) : undefined;
  const early = passing && earlyAction(trace, passing, failed);
  return distinct([
    early && addWait(place(inTest(early.action)), 'before', early.wait),
    withoutSleep(check(), sleep),
    check(),
  ]);
}
