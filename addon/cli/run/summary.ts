import { printable } from '../../diagnose/format';
import { formatSource } from '../../trace/describe';
import { causesOf, type Report } from '../../ui/report/report';
import { counted } from '../../ui/report/wording';
import { inert, terminal } from '../report/terminal';
import type { NextStep } from './next';

/** The causes are in the order of their tests, but one with few tests may be behind most of the noise. */
function aboutWarnings({ results }: Report): string[] {
  const causes = causesOf(results, 'open');
  const total = causes.reduce((sum, { warnings }) => sum + warnings, 0);
  const [loudest] = causes.toSorted((a, b) => b.warnings - a.warnings);
  const wrapping = causes.some(({ finding }) => finding.rule === 'needless-act')
    ? [
        'A needless-act around a wait or userEvent stands for React\'s "not configured to support act", which is left out above.',
      ]
    : [];
  if (!loudest || total === 0) return wrapping;
  const { rule, component, source } = loudest.finding;
  const most = `The most, ${loudest.warnings} of ${total}, come from the ${rule} of ${component}${source ? ` at ${formatSource(source)}` : ''}.`;
  return [
    ...wrapping,
    `React's act warnings for these findings are left out of the log above.${loudest === causes[0] ? '' : ` ${most}`}`,
  ];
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
