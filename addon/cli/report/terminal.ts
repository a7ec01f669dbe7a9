import { printable } from '../../diagnose/format';
import type { Report } from '../../ui/report/report';
import { sectionsOf } from './sections';
import { headline } from '../../ui/report/wording';

/** Keeps the summary of a large suite readable. The HTML report lists everything. */
const MAX_ITEMS = 25;
/** The causes after these get one line each. */
const MAX_IN_FULL = 8;

/** A CI runner obeys a line of its log that begins with `::` or `##`, even an indented one, or that holds `##[`. */
export const inert = (line: string): string =>
  line.replace(/^(\s*):(?=:)/, '$1\\:').replace(/#(?=#(vso|teamcity)?\[)/g, '#\\');

/** The summary for a terminal, with the verdict last, where a log ends. */
export function terminal(report: Report): string {
  const lines = sectionsOf(report).flatMap(({ title, items }) => [
    title,
    ...items
      .slice(0, MAX_ITEMS)
      .flatMap(({ name, lines, brief }, at) =>
        brief && at >= MAX_IN_FULL ? `  ${brief}` : [`  ${name}`, ...lines.map((line) => `    ${line}`)],
      ),
    ...(items.length > MAX_ITEMS ? [`  and ${items.length - MAX_ITEMS} more in the HTML report`] : []),
    '',
  ]);
  return [...lines, ...report.notes.map(printable), headline(report)].map(inert).join('\n');
}
