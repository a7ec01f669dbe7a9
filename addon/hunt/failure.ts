import { judge } from '../diagnose/gate';
import { wordsOf } from '../diagnose/advice/idiom';
import { trimErrorMessage } from '../trace/error-message';
import type { Finding } from '../trace/finding';
import { hostOf } from '../trace/host';
import { eventById, eventsOf } from '../trace/queries';
import { parseSchedule } from '../trace/schedule';
import { isDelay, isFirstVersion } from '../trace/schedule-changes';
import { addedTime } from '../trace/schedule-effects';
import { findRequest, findStep, nameRequest, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { failedStep } from './graph';

export interface Failure {
  /** `play`, or the rule of the new finding. Two runs count as the same failure when this is equal. */
  kind: string;
  /** The finding's key. */
  key?: string;
  message: string;
}

/** A wait that would have succeeded within this many milliseconds of its timeout is not reported as a race. */
const MARGIN = 50;

function errorOf(trace: Trace): string {
  const errors = eventsOf(trace, 'error');
  const error = errors.find(({ type }) => type === 'play' || type === 'story') ?? errors.at(-1);
  return trimErrorMessage(error?.message ?? '').trim() || `The ${wordsOf(trace).story} failed.`;
}

/** Why a run with no schedule fails, if it does. Findings count as they do in CI, `expect` included. */
export function plainFailure(trace: Trace): string | undefined {
  if (trace.status !== 'passed') return errorOf(trace);
  const { failed, message } = judge(trace);
  return failed && trace.unobserved.length === 0 ? message : undefined;
}

/** Whether a wait, or the whole test, timed out only because a `delay` has used up its time. */
function wasDelayedTooLong(trace: Trace, ordinary: Trace): boolean {
  const wait = failedStep(trace);
  const usual = wait && findStep(ordinary, nameStep(trace, wait));
  const [from, to, limit, usualTime] =
    wait && (trace.timeout ?? Infinity) > wait.end!
      ? [wait.at, wait.end!, wait.timeout, usual ? usual.end! - usual.at : 0]
      : [0, trace.duration, trace.timeout, ordinary.duration];
  if (limit === undefined || to - from < limit - MARGIN) return false;
  const own = to - from - addedTime(trace.scheduled!.delays, from, to);
  return own < Math.min(limit - MARGIN, 2 * usualTime + 4 * MARGIN);
}

/** Whether a wait timed out only because what follows a delayed response had too little time left. */
function ranOutOfTime(trace: Trace, ordinary: Trace): boolean {
  const schedule = trace.scheduled?.schedule ? parseSchedule(trace.scheduled.schedule) : [];
  if (schedule.length > 0 && schedule.every(isDelay)) return wasDelayedTooLong(trace, ordinary);
  const wait = failedStep(trace);
  if (wait?.timeout === undefined || wait.end === undefined) return false;
  const deadline = wait.end - MARGIN;
  const usualEnd = findStep(ordinary, nameStep(trace, wait))?.end;
  if (usualEnd === undefined || wait.end - wait.at < wait.timeout - MARGIN) return false;
  // The hunt slows or stalls the machine only to make a wait time out, so there it counts as a failure.
  if (!schedule.every(isFirstVersion)) return false;
  return (trace.scheduled?.events ?? []).some((id) => {
    const request = eventById(trace, id);
    if (request?.kind !== 'request' || request.end === undefined) return false;
    const usualAnswer = findRequest(ordinary, nameRequest(trace, request))?.end;
    return usualAnswer !== undefined && request.end + (usualEnd - usualAnswer) > deadline;
  });
}

/** What went wrong in this run that did not in the ordinary one. */
export function newFailure(trace: Trace, ordinary: Trace): Failure | undefined {
  if (trace.status === 'failed') {
    return ranOutOfTime(trace, ordinary) ? undefined : { kind: 'play', message: errorOf(trace) };
  }
  const { test, expect = [] } = trace.policy ?? {};
  const host = hostOf(trace);
  // Replaying a race has to fail the test, and a finding only does that under `test: 'error'`.
  if (test === 'off' || trace.experiment !== undefined || (host.replaysByCommand && test !== 'error')) return undefined;
  // Work that a stall has moved past the end of play is no more the story's fault than it was before.
  const isMoved = trace.scheduled?.schedule.startsWith('v1') === false && host.hasSettleWindow;
  const isOld = ({ rule, key }: Finding) => ordinary.findings.some((old) => old.rule === rule && old.key === key);
  const fresh = trace.findings.filter(
    (finding) =>
      finding.severity === 'error' &&
      !finding.blame &&
      !expect.includes(finding.rule) &&
      !isOld(finding) &&
      !(isMoved && /-update$/.test(finding.rule)),
  );
  // `late-update` is the least specific rule, so any other finding is preferred.
  const finding = fresh.find(({ rule }) => rule !== 'late-update') ?? fresh[0];
  return finding && { kind: finding.rule, key: finding.key, message: `${finding.rule}: ${finding.message}` };
}
