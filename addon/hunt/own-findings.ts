import { SLOW_SHARE } from '../diagnose/rules/slow-wait';
import type { Finding } from '../trace/finding';
import { causeChain, eventById } from '../trace/queries';
import type { Scheduled } from '../trace/schedule';
import { addedTime, phaseOf } from '../trace/schedule-effects';
import type { Trace } from '../trace/trace';

/** The story's findings, without those that exist only because the schedule added time. */
export function ownFindings(trace: Trace, { events: changed, delays }: Scheduled, settle: number): Finding[] {
  const eventsIn = ({ events }: Finding) => events.flatMap((id) => eventById(trace, id) ?? []);

  const isStretchedWait = (finding: Finding) =>
    eventsIn(finding)
      .filter((event) => event.kind === 'step')
      .every(({ at, end = at, timeout = Infinity }) => end - at - addedTime(delays, 0, end) <= timeout * SLOW_SHARE);

  // A longer play moves the settle window over timers that, as the story is written, are due after it.
  const isCaughtByMovedWindow = (finding: Finding) =>
    eventsIn(finding)
      .filter((event) => event.kind === 'update')
      .every((update) => {
        const chain = causeChain(trace, update);
        const timer = chain.find((event) => event.kind === 'timer');
        if (!timer || timer.virtual || chain.some(({ kind, id }) => kind === 'request' && changed.includes(id)))
          return false;
        const opened = phaseOf(trace, 'settling')?.at ?? 0;
        const moved = addedTime(delays, timer.at, opened);
        return moved > 0 && update.at - opened + moved > settle;
      });

  const isArtefact = (finding: Finding) =>
    (finding.rule === 'slow-wait' && isStretchedWait(finding)) ||
    (finding.rule === 'late-update' && isCaughtByMovedWindow(finding));

  if (delays.length === 0) return trace.findings;
  return trace.findings.filter((finding) => trace.policy?.expect?.includes(finding.rule) || !isArtefact(finding));
}
