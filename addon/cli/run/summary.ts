import { printable } from '../../diagnose/format';
import { briefly } from '../../ui/report/describe';
import { causesOf, type Report } from '../../ui/report/report';
import { counted } from '../../ui/report/wording';
import { inert, terminal } from '../report/terminal';
import type { NextStep } from './next';

/** The causes are in the order of their tests, but one with few tests may be behind most of the noise. */
function aboutWarnings({ results }: Report): string[] {
  const causes = causesOf(results, 'open');
  const total = causes.reduce((sum, { warnings }) => sum + warnings, 0);
  const [loudest] = causes.toSorted((a, b) => b.warnings - a.warnings);
  if (!loudest || total === 0) return [];
  const leftOut = "React's act warnings for these causes are left out of the log above.";
  if (loudest === causes[0]) return [leftOut];
  return [leftOut, `Start with the ${briefly(loudest)}, which causes ${loudest.warnings} of the ${total}.`];
}

/** `others` is the number of tests that ran and have no trace. */
export function summaryOf(report: Report, steps: NextStep[], others: number): string {
  const width = Math.max(...steps.map(({ purpose }) => purpose.length));
  const notes = [
    ...aboutWarnings(report),
    ...(others > 0 ? [`Not recorded: ${counted(others, 'test')} without React, or with disable: true.`] : []),
  ];
  const next = steps.map(({ purpose, command }) =>
    inert(printable(`To ${`${purpose}:`.padEnd(width + 1)}  ${command}`)),
  );
  return ['', 'Act Timeline', '', terminal({ ...report, notes: [...report.notes, ...notes] }), ...next].join('\n');
}
