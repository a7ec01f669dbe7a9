// Adds the results of `act-timeline failures` to a report.
import type { Baseline } from '../../store/baseline/baseline-file';
import { SWEPT } from '../../store/baseline/entries';
import type { SweepFile } from '../../store/sweep-file';
import type { Trace } from '../../trace/trace';
import type { Report, TraceSlot } from '../../ui/report/report';
import { addBlamedFinding, withoutTrace } from './summarize';

/** Each finding is listed under the story or test in which it was seen. `keep` gets the trace of its trial. */
export function addSweep(
  report: Report,
  { work, notes }: Omit<SweepFile, 'version'>,
  baseline: Baseline | undefined,
  keep?: (trace: Trace) => TraceSlot,
): void {
  const byId = new Map(report.results.map((result) => [result.story.id, result]));
  for (const { story, runner, policy, component, findings } of work) {
    if (findings.length === 0) continue;
    if (!byId.has(story.id))
      report.results.push(byId.set(story.id, { ...withoutTrace(story, runner), policy }).get(story.id)!);
    const accepted: Baseline = new Map([[story.id, baseline?.get(SWEPT) ?? new Set()]]);
    for (const { trace, frame, screen, replay, ...finding } of findings) {
      const trial = { screen, replay, frame, slot: keep?.({ ...trace, findings: [finding] }) };
      const causeId = `${finding.key} ${finding.source?.file}`;
      addBlamedFinding(byId.get(story.id)!, { ...finding, component, trial, causeId, warnings: 0 }, accepted);
    }
  }
  report.coverage = work.map((one) => ({ ...one, findings: undefined, policy: undefined }));
  report.notes.push(...notes);
}
