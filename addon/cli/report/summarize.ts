import { traced } from '../../diagnose/causes';
import { judge } from '../../diagnose/gate';
import type { Story } from '../../trace/events';
import type { Finding, Policy } from '../../trace/finding';
import { noVerdicts } from '../../trace/verdict';
import type { Baseline } from '../../store/baseline/baseline-file';
import { acceptedBy } from '../../store/baseline/entries';
import type { StoredTrace } from '../../store/stored-trace';
import type { ListedFinding, Result, Status, TraceSlot } from '../../ui/report/report';
import { STATUSES, storyName } from '../../ui/report/wording';

const worse = (a: Status, b: Status): Status => (STATUSES.indexOf(a) < STATUSES.indexOf(b) ? a : b);

/** Why a story or test has failed, if it has. */
export function errorOf({ status, events, visit }: StoredTrace): string | undefined {
  if (status !== 'failed' && visit?.failure === undefined) return undefined;
  const errors = events.filter((event) => event.kind === 'error').filter(({ type }) => type !== 'caught');
  const thrown = errors.find(({ type }) => type === 'play' || type === 'story') ?? errors[0];
  return thrown?.message ?? visit?.failure ?? 'The story failed.';
}

export const explanationOf = ({ explanation, buildNote }: StoredTrace): string | undefined =>
  [explanation?.message, explanation?.fix && `Fix: ${explanation.fix}`, buildNote].filter(Boolean).join(' ') ||
  undefined;

function statusOf(finding: Finding, policy: Policy | undefined, accepted: boolean): ListedFinding['status'] {
  return policy?.expect?.includes(finding.rule) ? 'expected' : accepted ? 'accepted' : 'open';
}

/** A finding names the story at fault, which is needless once it is listed under that story. */
export function forCulprit<Found extends Finding>(finding: Found): Found {
  const name = storyName(finding.blame!);
  const message = finding.message.replace(/^The (test|story) /, 'This $1 ').replace(` ${name} `, ' ');
  return {
    ...finding,
    message: message === finding.message ? message : message.replace('landed here', 'landed in a later one'),
    cause: finding.cause?.replace(` left by ${name}`, ''),
  };
}

/** Lists a finding under the story at fault, whose status it may make worse. */
export function addBlamedFinding(
  result: Result,
  finding: Omit<ListedFinding, 'status'>,
  baseline: Baseline | undefined,
): void {
  if (result.policy?.test === 'off') return;
  const status = statusOf(finding, result.policy, acceptedBy(baseline, result.story.id)(finding));
  result.findings.push({ ...finding, blame: undefined, status });
  const ifOpen = finding.severity === 'warn' ? 'warned' : result.policy?.test === 'error' ? 'failed' : 'todo';
  result.status = worse(result.status, status === 'open' ? ifOpen : 'accepted');
}

/** A result that cannot be relied on is not clean. */
export function markUnreliable(result: Result, remark: string): void {
  result.remarks.push(remark);
  result.status = worse(result.status, 'unobserved');
}

/** A story's result from its own trace. Findings that blame another story are left to the caller. */
export function summarize(trace: StoredTrace, slot: TraceSlot, baseline: Baseline | undefined): Result {
  const { story, runner, duration, counts, policy, experiment, findings } = trace;
  const error = errorOf(trace);
  const { failed, remarks, blind } = judge(trace, acceptedBy(baseline, story.id));
  const checked = policy?.test !== 'off' && experiment === undefined;
  const result: Result = {
    story,
    runner,
    duration,
    counts,
    policy,
    slot,
    status: failed || error !== undefined ? 'failed' : !checked ? 'unchecked' : blind ? 'unobserved' : 'clean',
    failing: false,
    error,
    explanation: error === undefined ? undefined : explanationOf(trace),
    remarks,
    findings: [],
  };
  if (checked)
    for (const finding of findings) if (!finding.blame) addBlamedFinding(result, traced(trace, finding), baseline);
  return result;
}

/** The result of a story that is known only from being blamed. */
export const withoutTrace = (story: Story, runner?: Result['runner']): Result => ({
  story,
  runner,
  duration: 0,
  counts: noVerdicts(),
  status: 'clean',
  failing: false,
  remarks: [],
  findings: [],
});
