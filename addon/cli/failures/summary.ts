// What a sweep prints. It is a report with nothing else in it.
import { printable } from '../../diagnose/format';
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
import type { NewStories } from './new-stories';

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

/** `git apply` takes the whole of it. */
export function storiesAsText({ stories, written, diff = '' }: NewStories, write: boolean): string {
  const offered = stories.filter(({ name }) => name);
  const files = [...new Set(offered.map(({ file }) => file))];
  const count = `${offered.length} new ${offered.length === 1 ? 'story has' : 'stories have'} run, passed and come out clean.`;
  const lines = [
    ...stories.flatMap(({ state, work, whyNot }) =>
      whyNot ? `No story is offered for the ${state} state of ${work}. ${whyNot}` : [],
    ),
    ...(offered.length > 0
      ? [write ? count : `${count} No file has changed yet. To add them, run the command with --write.`]
      : []),
    ...(write ? files : []).map((file) =>
      written.includes(file) ? `Wrote ${file}.` : `${file} was not written, because it changed while the stories ran.`,
    ),
  ];
  return lines.length > 0 ? `\n${diff}${lines.map(printable).join('\n')}\n` : '';
}
