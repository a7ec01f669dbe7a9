// Compares a failing run with a passing one, to find the work that came on the other side of a step.
import type { EventOf, Source, TraceEvent } from '../trace/events';
import { eventById, eventsOf } from '../trace/queries';
import { parseSchedule } from '../trace/schedule';
import { findRequest, findStep, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { failedStep, graphOf, isAction, stepsOf, type Step } from './graph';

export type Work = EventOf<'update' | 'effect' | 'timer' | 'request' | 'task' | 'input'>;

export interface Culprit {
  /** Whether the work came too late for the step, or too early. */
  side: 'late' | 'early';
  /** Events of the failing run, the likeliest first. */
  work: Work[];
  step: Step;
  /** The order changed in the middle of the step, as between two keys. */
  isDuring?: boolean;
  /** The work changed places with other work, and not with the step. */
  isAheadOfWork?: boolean;
}

/** The line in the component, where the work was started through a helper. */
export function sourceOfWork(work: Work): Source | undefined {
  if (work.kind === 'update') return work.ownCaller ?? work.source;
  return ('calledFrom' in work && work.calledFrom) || work.source;
}

const isInput = ({ type }: Step): boolean => type === 'user-event' || type === 'fire-event';

function isWork(event: TraceEvent): event is Work {
  if (event.kind === 'update') return event.verdict !== 'act';
  if (event.kind === 'timer') return !event.virtual && !event.sleep;
  if (event.kind === 'input') return event.type === 'message';
  return event.kind === 'request' || (event.kind === 'task' && event.type !== 'mock');
}

function doneAt(trace: Trace, work: Work): number {
  if (work.kind === 'update') return eventById(trace, work.commit)?.at ?? Infinity;
  if (work.kind === 'timer' && work.ticks) return work.at + work.delay;
  if (work.kind === 'timer' || work.kind === 'request')
    return (work.outcome !== 'cleared' && work.outcome !== 'aborted' && work.end) || Infinity;
  return 'end' in work ? (work.end ?? Infinity) : work.kind === 'task' ? Infinity : work.at;
}

/** Equal for the same work in two runs. */
function keyOf(work: Work): string {
  const detail = { ...work } as Partial<Record<'delay' | 'state' | 'method' | 'type' | 'component', unknown>>;
  const { delay, state, method, type, component } = detail;
  return [work.kind, work.source?.file, work.source?.line, delay, state, method, type, component].join();
}

const doneBy = (trace: Trace, time: number): Work[] =>
  trace.events.filter(isWork).filter((work) => doneAt(trace, work) <= time);

/** The work that is in `some` more often than in `others`. */
function surplus(some: Work[], others: Work[]): Work[] {
  const counts = new Map<string, number>();
  for (const key of others.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return some.filter((work) => counts.set(keyOf(work), (counts.get(keyOf(work)) ?? 0) - 1).get(keyOf(work))! < 0);
}

/** Work that changes state comes first, and among that the project's own. */
function likeliestFirst(trace: Trace, work: Work[], twins: Map<string, boolean>): Work[] {
  const { effectsOf } = graphOf(trace);
  const score = (one: Work): number =>
    2 * Number(one.kind === 'update' || effectsOf(one).length > 0 || twins.get(keyOf(one)) === true) +
    Number(sourceOfWork(one) !== undefined && !('package' in one && one.package));
  return work.toSorted((a, b) => score(b) - score(a));
}

function tooLate(failing: Trace, passing: Trace, step: Step, edge: 'at' | 'end'): Work[] {
  const usual = findStep(passing, nameStep(failing, step));
  const [time, usualTime] = [step[edge], usual?.[edge]];
  if (time === undefined || usualTime === undefined) return [];
  const { effectsOf } = graphOf(passing);
  const missing = surplus(doneBy(passing, usualTime), doneBy(failing, time));
  const twins = new Map(missing.map((work) => [keyOf(work), effectsOf(work).length > 0]));
  const pending = failing.events
    .filter(isWork)
    .filter((work) => (work.at <= time || work.kind === 'input') && doneAt(failing, work) > time)
    .filter((work) => twins.has(keyOf(work)) && !(work.kind === 'timer' && work.end! <= time));
  // A message or an image is recorded only once it has come, and a test may end before that.
  const unseen = pending.length === 0 ? missing.filter(({ kind }) => kind === 'input' || kind === 'task') : [];
  const effects = eventsOf(failing, 'effect').filter(
    ({ id, cause = id, source }) => source && cause < step.id && id > step.id,
  );
  const { effectsOf: ledTo } = graphOf(failing);
  const busy = effects.filter((effect) => ledTo(effect).length > 0);
  // An effect that only adds a listener leads to nothing that we see, and only an action can miss it.
  const isMissable = stepsOf(failing).some(
    (one) => isInput(one) && one.id <= step.id && one.id > (effects[0]?.cause ?? 0),
  );
  const late = edge === 'end' ? [] : busy.length > 0 && !isMissable ? busy : effects;
  return likeliestFirst(failing, [...pending, ...unseen, ...late], twins);
}

function tooEarly(failing: Trace, passing: Trace, step: Step, edge: 'at' | 'end'): Work[] {
  const usualTime = findStep(passing, nameStep(failing, step))?.[edge];
  if (usualTime === undefined) return [];
  const extra = surplus(doneBy(failing, step[edge] ?? Infinity), doneBy(passing, usualTime));
  const causes = extra.filter(({ kind }) => kind !== 'update');
  return likeliestFirst(failing, causes.length > 0 ? causes : extra, new Map());
}

function at(
  side: Culprit['side'],
  failing: Trace,
  passing: Trace,
  step: Step,
  edge: 'at' | 'end',
): Culprit | undefined {
  const work = (side === 'late' ? tooLate : tooEarly)(failing, passing, step, edge);
  const [first] = work;
  if (first?.kind !== 'effect') return first && { side, work, step, isDuring: edge === 'end' };
  // An effect that a check needs would show in a render. So if an action came before it too, that is what needs it.
  const action = stepsOf(failing).find((one) => first.cause! < one.id && one.id < step.id && isInput(one));
  return { side, work, step: action ?? step };
}

/** The test was delayed in `step`, or right after it. */
function afterDelayIn(failing: Trace, passing: Trace, step: Step | undefined): Culprit | undefined {
  const next = stepsOf(failing).find(({ id }) => id > (step?.id ?? 0));
  const during = step && at('early', failing, passing, step, 'end');
  const lastInput = eventsOf(failing, 'input').findLast(({ cause }) => cause === step?.id);
  const isBetweenKeys = during && lastInput && doneAt(failing, during.work[0]!) < lastInput.at;
  const culprit = isBetweenKeys || !next ? during : (at('early', failing, passing, next, 'at') ?? during);
  if (culprit || !step) return culprit;
  const isInStall = (time: number): boolean =>
    failing.scheduled!.delays.some((one) => one.at <= time && time <= one.end);
  const timers = graphOf(failing).timers.filter((timer) => timer.delay > 0 && isInStall(doneAt(failing, timer)));
  return timers.length > 0 ? { side: 'early', work: timers.reverse(), step, isAheadOfWork: true } : undefined;
}

/** The failing run's schedule, if it has one, says where to look. Otherwise the first step that differs is taken. */
export function culpritOf(failing: Trace, passing: Trace): Culprit | undefined {
  const failed = failedStep(failing);
  const [change] = failing.scheduled ? parseSchedule(failing.scheduled.schedule) : [];
  if (change?.type === 'order') {
    const request = findRequest(failing, change.request);
    const step = typeof change.after === 'object' && 'step' in change.after && findStep(failing, change.after);
    if (!request || !step || doneAt(failing, request) <= step.at) return undefined;
    return { side: 'late', work: [request], step };
  }
  if (change && change.type !== 'delay') return undefined;
  const delayed =
    change?.what === 'the test' && afterDelayIn(failing, passing, change.from && findStep(failing, change.from));
  if (delayed) return delayed;
  const named = change?.until && findStep(failing, change.until);
  const relying = stepsOf(failing).filter((step) => step.id < (failed?.id ?? Infinity) && isAction(step));
  const steps = [...(named ? [named] : []), ...(failed ? [failed] : []), ...relying.reverse()];
  const sides: Culprit['side'][] = !change ? ['late', 'early'] : change.what === 'the test' ? ['early'] : ['late'];
  for (const step of steps) {
    for (const side of sides) {
      const isTyping = step.type === 'user-event';
      const culprit =
        at(side, failing, passing, step, 'at') ?? (isTyping ? at(side, failing, passing, step, 'end') : undefined);
      if (culprit) return culprit;
    }
  }
  return undefined;
}
