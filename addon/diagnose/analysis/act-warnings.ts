// Says which finding stands for each of React's act warnings.
import type { EventOf } from '../../trace/events';
import type { Finding } from '../../trace/finding';
import { hostOf } from '../../trace/host';
import { eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';

export const isAboutUpdates = ({ rule }: Finding): boolean => rule === 'late-update' || rule === 'unguarded-update';

/** These mistakes leave the test's own code running, which causes other findings in this test and in later ones. */
export const leavesCodeRunning = ({ rule, blame }: Finding): boolean =>
  !blame && (rule === 'missing-await' || rule === 'act-misuse');

/** The scopes in which React printed "not configured to support act", each with the finding that explains that. */
export function flagWarningsIn(trace: Trace, findings: readonly Finding[]): [EventOf<'act'>, Finding | undefined][] {
  return eventsOf(trace, 'act')
    .filter(({ flagWarnings }) => flagWarnings)
    .map((scope) => [
      scope,
      findings.find(({ events }) => events.includes(scope.id)) ?? findings.find(leavesCodeRunning),
    ]);
}

/** How many warnings of either kind one of the trace's findings stands for. */
export function actWarningsOf(trace: Trace, finding: Finding): number {
  const { findings, counts, reactWasSilent } = trace;
  if (!hostOf(trace).reactWarns) return 0;
  if (isAboutUpdates(finding)) return reactWasSilent ? 0 : (finding.count ?? 1);
  const ofFlag = flagWarningsIn(trace, findings).reduce(
    (sum, [scope, owner]) => sum + (owner === finding ? scope.flagWarnings! : 0),
    0,
  );
  if (reactWasSilent || finding !== findings.find(leavesCodeRunning)) return ofFlag;
  // The updates that this mistake caused have no finding of their own.
  const reported = findings.filter(isAboutUpdates).reduce((sum, { count = 1 }) => sum + count, 0);
  return ofFlag + Math.max(0, counts.late + counts.unguarded - reported);
}
