// Narrows a `delay` that covers many steps down to the one step, and the one kind of work, that the failure needs.
import { eventById } from '../trace/queries';
import type { Change, Kept, Schedule } from '../trace/schedule';
import type { ChangeOf } from '../trace/schedule-changes';
import { findStep, nameRequest, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { failedStep, givesWay, isAction, stepsOf, type Step } from './graph';
import type { Attempt, FailingRun } from './shrink';

type Delay = ChangeOf<'delay'>;

/** The steps during which something was kept back, so that one step saw another order than usual. */
interface Range {
  from?: Step;
  until?: Step;
  kept: Kept[];
}

/** Work from outside leads to timers and renders, so it is the likelier cause where all three were kept back. */
const priority = ({ what }: Kept): number => (what === 'render' ? 2 : what === 'timer' || what === 'frame' ? 1 : 0);

function rangesOfWork(trace: Trace, steps: Step[], failed: Step | undefined): Range[] {
  const stepAt = (id: number): Step | undefined => steps.findLast((step) => step.id <= id);
  return steps.flatMap((step, at): Range[] => {
    if (!isAction(step) && step !== (failed ?? steps.at(-1))) return [];
    const isOpen = ({ since, until }: Kept): boolean =>
      step.type === 'user-event' && stepAt(since) === step && until > since;
    const kept = (trace.scheduled?.kept ?? []).filter(
      (one) => (one.since < step.id && step.id <= one.until) || isOpen(one),
    );
    if (kept.length === 0) return [];
    const starts = kept.map((one) => {
      // Work from outside may arrive sooner in another run, but not before it was asked for.
      const began = stepAt(priority(one) === 0 ? (one.event ?? 0) : one.since);
      const last = steps.slice(0, at).findLast(givesWay);
      return one.what === 'render' && last && last.id > (began?.id ?? 0) ? last : began;
    });
    const [from] = starts.sort((a, b) => (a?.id ?? 0) - (b?.id ?? 0));
    return [{ from, until: step, kept: kept.sort((a, b) => priority(a) - priority(b)) }];
  });
}

function rangesOfTest(trace: Trace, steps: Step[]): Range[] {
  const began = new Set((trace.scheduled?.kept ?? []).map(({ since }) => steps.findLast(({ id }) => id <= since)));
  return [undefined, ...steps].flatMap((from, at) => {
    if (!began.has(from)) return [];
    // A sleep, and the beginning of play, lie between two steps.
    const isInStep = from && givesWay(from) && !trace.events.some((one) => isSleepAfter(one, from, steps[at]));
    return [{ from, until: isInStep ? from : steps[at], kept: [] }];
  });
}

const isSleepAfter = (event: Trace['events'][number], step: Step, next: Step | undefined): boolean =>
  event.kind === 'timer' &&
  (event.sleep ?? event.awaited) === true &&
  event.id > step.id &&
  event.id < (next?.id ?? Infinity);

/** `undefined` if the test fails only when it is delayed at several steps, which adds up to an unfair stall. */
export async function narrow(found: FailingRun, change: Delay, attempt: Attempt): Promise<FailingRun | undefined> {
  const { trace } = found;
  const failed = failedStep(trace);
  const steps = stepsOf(trace).filter(({ id }) => id <= (failed?.id ?? Infinity));
  const isOfTest = change.what === 'the test';
  const earliest = change.from && findStep(trace, change.from);
  let ranges = isOfTest ? rangesOfTest(trace, steps) : rangesOfWork(trace, steps, failed);
  let best = found;

  function over(some: Range[], what = change.what): Schedule {
    const [first] = some.map(({ from }) => from).sort((a, b) => (a?.id ?? 0) - (b?.id ?? 0));
    const from = (first?.id ?? 0) > (earliest?.id ?? 0) ? first : earliest;
    const { until } = some.at(-1)!;
    const range = { ...(from && { from: nameStep(trace, from) }), ...(until && { until: nameStep(trace, until) }) };
    return [{ ...change, what, from: undefined, until: undefined, ...range }];
  }

  async function fails(schedule: Schedule): Promise<boolean> {
    const failing = await attempt(schedule);
    if (failing) best = { schedule, trace: failing };
    return failing !== undefined;
  }

  /** Each response by its name, and then each other kind. */
  function singleKinds(range: Range): Schedule[] {
    if (change.what !== 'all work') return [];
    const requests = range.kept.flatMap(({ event }): Change[] => {
      const request = eventById(trace, event);
      if (request?.kind !== 'request') return [];
      return [{ type: 'order', request: nameRequest(trace, request), after: nameStep(trace, range.until!) }];
    });
    const kinds = [...new Set(range.kept.map(({ what }) => what))];
    return [...requests.slice(0, 2).map((one) => [one]), ...kinds.map((what) => over([range], what))];
  }

  async function failsIn(range: Range): Promise<boolean> {
    const kinds = singleKinds(range);
    if (kinds.length === 1 && (await fails(kinds[0]!))) return true;
    if (!(await fails(over([range])))) return false;
    for (const schedule of kinds.length > 1 ? kinds : []) if (await fails(schedule)) break;
    return true;
  }

  // The cause is usually right before the failure. Otherwise we halve the rest.
  if (ranges.length > 0 && (await failsIn(ranges.at(-1)!))) return best;
  ranges = ranges.slice(0, -1);
  while (ranges.length > 1) {
    const middle = ranges.length >> 1;
    ranges = (await fails(over(ranges.slice(middle)))) ? ranges.slice(middle) : ranges.slice(0, middle);
  }
  if (ranges.length > 0 && (await failsIn(ranges[0]!))) return best;
  return isOfTest ? undefined : best;
}
