import type { Advice } from '../diagnose/advice';
import { queryMatcher } from '../diagnose/query-matcher';
import { setOffBy } from '../diagnose/set-off-by';
import { indexTrace, type TraceIndex } from '../diagnose/trace-index';
import { triggers } from '../diagnose/triggers';
import { lastWaitFor, SETTLED } from '../diagnose/wait-fix';
import { earlyAction } from '../diagnose/early-action';
import type { EventOf, Source, TraceEvent, UpdateEvent } from '../trace/events';
import type { Finding } from '../trace/finding';
import { causeChain, eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { intoAct, withoutAct } from './acts';
import { awaitCall } from './awaits';
import { isSameEdit, type Repair } from './edits';
import { placesIn, type FindPlace, type OpenFile } from './place';
import { addWait, EMPTY_ACT, intoWaitFor, replaceSleep, toFindBy, toTestingLibraryWait, withoutSleep } from './waits';

type Step = EventOf<'step'>;
type Maybe = Repair | undefined;

/** The rules whose findings are the application's fault, which no edit of a test may hide. */
export const COMPONENT_RULES = ['stale-response', 'render-loop', 'leaked-work'];

/** The line of the test itself, where a helper took the step. */
const inTest = (event: { source?: Source; calledFrom?: Source } | undefined): Source | undefined =>
  event?.calledFrom ?? event?.source;

const isAction = (event: TraceEvent): event is Step =>
  event.kind === 'step' && /^(render|user-event|fire-event|timers)$/.test(event.type);

/** These updates, and all that React and the application went on to do because of them. */
function withFollowers(index: TraceIndex, updates: readonly TraceEvent[]): UpdateEvent[] {
  const ids = new Set<number | undefined>(updates.map(({ id }) => id));
  for (const event of index.trace.events) if (ids.has(event.cause) && event.kind !== 'step') ids.add(event.id);
  return index.of('update').filter(({ id, type }) => ids.has(id) && type !== 'root');
}

function waitsFor(index: TraceIndex, place: FindPlace, lead: UpdateEvent, updates: UpdateEvent[]): Maybe[] {
  const { trace } = index;
  const closing = index.of('phase').find(({ name }) => name === 'settling')?.id ?? Infinity;
  const before = index.of('step').filter(({ id, source }) => id < Math.min(lead.id, closing) && source);
  const action = causeChain(trace, lead)
    .filter(isAction)
    .sort((a, b) => b.id - a.id)[0];
  const hidden = withFollowers(index, updates).flatMap(({ commit }) => index.get('commit', commit)?.hidden ?? []);
  // The test looks at what the update takes away, or for what is not there yet.
  const seesEarlierState = (step: Step): boolean =>
    step.id > action!.id && (/^(query|not\.)/.test(step.name) || hidden.some((one) => queryMatcher(step)?.(one)));
  const early =
    action && !before.some(seesEarlierState)
      ? (wait: Advice) => addWait(place(inTest(action)), 'after', wait)
      : undefined;
  const late = (wait: Advice): Maybe =>
    addWait(place(inTest(before.at(-1))), lead.verdict === 'late' ? 'end' : 'after', wait);
  // Testing Library moves only Jest's fake clock while it waits.
  const shown =
    trace.fakeTimers && trace.runner === 'vitest' ? undefined : lastWaitFor(index, withFollowers(index, updates));
  const isMicrotask = causeChain(trace, lead).every(
    (event) => event.kind !== 'timer' && event.kind !== 'request' && (event.kind !== 'task' || event.type === 'mock'),
  );
  const blind =
    trace.runner && isMicrotask
      ? [early?.(EMPTY_ACT), late(EMPTY_ACT), late(SETTLED)]
      : [early?.(SETTLED), late(SETTLED), early?.(EMPTY_ACT)];
  return shown ? [(early ?? late)(shown), blind[0], late(shown), ...blind.slice(1)] : blind;
}

function forUpdates(index: TraceIndex, place: FindPlace, events: TraceEvent[]): Maybe[] {
  const updates = events.filter((event) => event.kind === 'update');
  const lead = updates[0]!;
  const waits = waitsFor(index, place, lead, updates);
  if (lead.verdict === 'late') return waits;
  const poll = index.get('step', lead.wait);
  if (poll?.unknownToReact) return [toTestingLibraryWait(place(poll.source, poll.name)), ...waits];
  const trigger = triggers(index)(lead);
  const move = index
    .of('step')
    .findLast(({ type, id, end = Infinity }) => type === 'timers' && id < lead.id && lead.at <= end);
  const isCalled = trigger?.kind === 'phase' || (trigger?.kind === 'timer' && trigger.sleep);
  const call = setOffBy(index, lead);
  const source =
    move?.source ??
    (trigger?.kind === 'input' ? trigger.source : isCalled ? inTest(lead) : call?.byPlay ? call.source : undefined);
  // A story's `act` is always awaited.
  const inAct = [
    index.trace.runner && !move?.name.endsWith('Async') ? intoAct(place(source), false) : undefined,
    intoAct(place(source), true),
  ];
  return move || isCalled || trigger?.kind === 'input' ? [...inAct, ...waits] : [waits[0], inAct[1], ...waits.slice(1)];
}

function awaited(place: ReturnType<FindPlace>): Maybe {
  if (place) awaitCall(place.repair, place.files, place.file, place.call);
  return place?.repair;
}

function forFinding(index: TraceIndex, place: FindPlace, { rule, events: ids }: Finding): Maybe[] {
  const events = ids.flatMap((id) => eventById(index.trace, id) ?? []);
  const [first] = events;
  if (first?.kind === 'update' && /^(late|unguarded)-update$/.test(rule)) return forUpdates(index, place, events);
  if (rule === 'missing-await' && first?.kind === 'step') {
    const group = events.find((event): event is Step => event.kind === 'step' && event.type === 'group');
    return [group, first].map((step) => step && awaited(place(step.source, step.name)));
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
    return [withoutAct(place(source, 'act'), ({ loc }) => lines.includes(loc!.start.line))];
  }
  return [first.misuse?.includes('suspended') ? intoAct(place(source), true) : awaited(place(source, 'act'))];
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
  return distinct(forFinding(indexTrace(trace), placesIn(trace, open), finding));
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
