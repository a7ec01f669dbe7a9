// Compares a test's run with edits to its run without them.
import { callChain } from '../trace/code';
import type { Source } from '../trace/events';
import type { Finding } from '../trace/finding';
import { hostOf } from '../trace/host';
import { eventById, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import type { Candidate } from './candidates';
import type { Rejection } from './goal';
import type { OriginalLine } from './line-map';
import { isAboutUpdates } from '../diagnose/analysis/act-warnings';
import { openFindings } from '../diagnose/causes';
import { causeOf, COMPONENT_RULES } from './problems';

export type Harm = Omit<Rejection, 'candidate'>;

const errorIn = (trace: Trace): string | undefined =>
  eventsOf(trace, 'error').find(({ type }) => type === 'play' || type === 'story')?.message;

/** Whether the test no longer passes, or can no longer be observed. */
export function breakageIn(before: Trace, after: Trace | undefined, mustPass = false): Harm | undefined {
  if (!after) return { why: 'the test did not run with the edit' };
  if (after.status !== 'passed' && (mustPass || before.status === 'passed'))
    return { why: 'the test failed with the edit', error: errorIn(after), explanation: after.explanation?.message };
  const [blindSpot] = after.unobserved.slice(before.unobserved.length);
  return blindSpot && { why: 'the test could not be observed with the edit', error: blindSpot.reason };
}

/** Whether the check that a finding is about is what failed, now that an edit has made it count. */
export function hasCheckFailed({ events, source }: Finding, before: Trace, edit: Candidate, after: Trace): boolean {
  const failed =
    after.status === 'failed' ? eventsOf(after, 'step').findLast(({ error }) => error !== undefined) : undefined;
  const lines = callChain(failed) as (Source & OriginalLine)[];
  const checks = events.flatMap((id) => {
    const event = eventById(before, id);
    return event?.kind === 'step' ? callChain(event).slice(-1) : [];
  });
  const isAt = (one: Source | undefined): boolean =>
    lines.some(({ file, line }) => file === one?.file && line === one.line);
  // A wait that was added counts as the line before it, and says nothing of the check if it fails.
  if (edit.kind !== 'other' || edit.lastResort)
    return !lines.some(({ isEdited }) => isEdited) && [source, ...checks].some(isAt);
  const { start, end } = edit.statement.loc!;
  return (
    isAt(source) || lines.some(({ file, line }) => file === edit.file.name && start.line <= line && line <= end.line)
  );
}

/** Where React warns, even a harmless update counts as an error. */
export const isError = (trace: Trace, finding: Finding): boolean =>
  finding.severity === 'error' || (isAboutUpdates(finding) && hostOf(trace).reactWarns);

/** Findings that blame an earlier test come by chance. */
const errorsIn = (trace: Trace): Finding[] => openFindings(trace).filter((one) => !one.blame && isError(trace, one));

const hasFlagWarnings = (trace: Trace): boolean =>
  hostOf(trace).reactWarns && eventsOf(trace, 'act').some(({ flagWarnings }) => flagWarnings);

/** A new warning in place of an error is no harm. Neither is a component's bug that the test now waits long enough to see. */
export function newErrorIn(before: Trace, after: Trace): Harm | undefined {
  const earlier = errorsIn(before);
  const known = new Set(earlier.map(causeOf));
  const fresh = errorsIn(after).find(
    (one) =>
      !known.has(causeOf(one)) &&
      (earlier.length === 0 || !(isAboutUpdates(one) || COMPONENT_RULES.includes(one.rule))),
  );
  if (fresh) return { why: `the edit caused a new ${fresh.rule} finding`, error: fresh.message, avoid: 'kind' };
  return hasFlagWarnings(after) && !hasFlagWarnings(before)
    ? { why: 'with the edit, React warns "not configured to support act"' }
    : undefined;
}

/** Among the edits that a failed test ran, those that are likeliest to have failed it, and what to avoid next. */
export function blame(
  edits: readonly Candidate[],
  after: Trace | undefined,
): { edits: Candidate[]; avoid: Harm['avoid'] } {
  const lines = callChain(after && eventsOf(after, 'step').findLast(({ error }) => error !== undefined));
  const isBefore = ({ file, statement, scope }: Candidate): boolean =>
    lines.some(
      (one) => one.file === file.name && statement.loc!.start.line <= one.line && one.line <= scope.loc!.end.line,
    );
  const nearest = edits.filter(isBefore).sort((a, b) => b.statement.start! - a.statement.start!);
  // If the edit's own wait failed, the same wait would fail in another place too.
  const avoid =
    lines.some((one) => (one as OriginalLine).isEdited) && nearest[0]?.kind !== 'flush' ? 'kind' : 'early wait';
  return { edits: nearest.length > 0 ? nearest.slice(0, 1) : [...edits], avoid };
}
