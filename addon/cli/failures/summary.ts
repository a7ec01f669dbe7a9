// What a sweep prints. It is a report with nothing else in it.
import type { Baselines } from '../../store/baseline/baselines';
import type { SweepFile } from '../../store/sweep-file';
import { coverageLine } from '../../ui/report/coverage';
import { emptyReport, type Report } from '../../ui/report/report';
import { counted } from '../../ui/report/wording';
import type { JsonSummary } from '../json/schema';
import { ownCommand } from '../own-command';
import { asJson as reportAsJson } from '../report/json';
import { addSweep } from '../report/sweep';
import { terminal } from '../report/terminal';

export function reportOf(sweep: SweepFile, baselines: Baselines): Report {
  const report = emptyReport();
  addSweep(report, sweep, baselines.main?.entries);
  return report;
}

function sweepHeadline({ results, coverage = [] }: Report): string {
  const findings = results.flatMap((result) => result.findings);
  const open = findings.filter(({ status }) => status === 'open').length;
  const accepted = findings.length > open ? `, and ${findings.length - open} in the baseline` : '';
  return coverageLine(coverage) + (coverage.length > 0 ? ` ${counted(open, 'finding')}${accepted}.` : '');
}

export function exitCodeOf({ results, coverage = [], notes }: Report): number {
  if (results.some(({ findings }) => findings.some(({ status }) => status === 'open'))) return 1;
  return notes.length > 0 || coverage.some(({ isUntried }) => isUntried) ? 2 : 0;
}

export const asJson = (report: Report): JsonSummary => ({ ...reportAsJson(report), summary: sweepHeadline(report) });

export function asText(report: Report, isStored: boolean): string {
  const next =
    isStored && report.coverage!.length > 0 ? [`To see each screen and the coverage: ${ownCommand()} report`] : [];
  return ['', terminal(report, sweepHeadline(report)), ...next].join('\n');
}
