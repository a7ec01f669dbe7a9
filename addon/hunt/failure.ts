import { judge } from '../diagnose/gate';
import { wordsOf } from '../diagnose/advice/idiom';
import { trimErrorMessage } from '../trace/error-message';
import type { Finding } from '../trace/finding';
import { hostOf } from '../trace/host';
import { eventById, eventsOf } from '../trace/queries';
import { parseSchedule } from '../trace/schedule';
import { isFirstVersion } from '../trace/schedule-changes';
import { addedTime } from '../trace/schedule-effects';
import { findRequest, findStep, nameRequest, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';

export interface Failure {
  /** `play`, or the rule of the new finding. Two runs count as the same failure when this is equal. */
  kind: string;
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

/** Whether a wait timed out only because what follows a delayed response had too little time left. */
function ranOutOfTime(trace: Trace, ordinary: Trace): boolean {
  const wait = eventsOf(trace, 'step').findLast(({ error }) => error !== undefined);
  if (wait?.timeout === undefined || wait.end === undefined) return false;
  const deadline = wait.end - MARGIN;
  const usualEnd = findStep(ordinary, nameStep(trace, wait))?.end;
  if (usualEnd === undefined || wait.end - wait.at < wait.timeout - MARGIN) return false;
  const schedule = trace.scheduled?.schedule ? parseSchedule(trace.scheduled.schedule) : [];
  // Making waits time out is the purpose of a `slow` schedule, so there it counts as a failure.
  if (schedule.some(({ type }) => type === 'slow')) return false;
  if (!schedule.every(isFirstVersion)) {
    const usual = usualEnd - findStep(ordinary, nameStep(trace, wait))!.at;
    if (usual + addedTime(trace.scheduled!.delays, wait.at, wait.end) > wait.timeout - 4 * MARGIN) return true;
  }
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
  return finding && { kind: finding.rule, message: `${finding.rule}: ${finding.message}` };
}
