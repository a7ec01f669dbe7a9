import { indexTrace } from '../diagnose/analysis/trace-index';
import { componentOf } from '../diagnose/analysis/work-use';
import { isIgnored } from '../diagnose/ignore';
import { isWork } from '../trace/failure';
import { eventById } from '../trace/queries';
import type { TrialFacts, WorkFacts } from '../trace/trial';
import type { Session } from './session';

/** Adds what `act-timeline failures` needs to the finished trace. A pattern in `ignore` cannot leave the page, so it is applied here. */
export function keepSweepFacts(
  session: Session,
  seen: { work: WorkFacts[]; facts?: TrialFacts },
  hasMswInContext?: () => boolean,
): void {
  session.extend((trace) => {
    const { ignore, rules } = session.settings;
    const index = indexTrace(trace);
    const work = seen.work.flatMap((facts): WorkFacts[] => {
      const event = eventById(trace, facts.event);
      if (!event || !isWork(event)) return [];
      const ignored = isIgnored(ignore, { ...event, component: componentOf(index, event) }) || undefined;
      return [{ ...facts, name: session.run.redact(facts.name), ignored }];
    });
    return { sweep: { work, rules, trial: seen.facts, hasMswInContext: hasMswInContext?.() || undefined } };
  });
}
