import { printable } from '../../diagnose/format';
import type { Report } from '../../ui/report/report';
import { sectionsOf } from './sections';
import { headline } from '../../ui/report/wording';

/** Keeps the summary of a large suite readable. The HTML report lists everything. */
const MAX_ITEMS_PER_SECTION = 25;

/** A CI runner obeys a line of its log that begins with `::` or `##`, even an indented one, or that holds `##[`. */
export const inert = (line: string): string =>
  line.replace(/^(\s*):(?=:)/, '$1\\:').replace(/#(?=#(vso|teamcity)?\[)/g, '#\\');

/** The summary for a terminal, with the verdict last, where a log ends. */
export function terminal(report: Report): string {
  const lines = sectionsOf(report).flatMap(({ title, items }) => [
    title,
    ...items
      .slice(0, MAX_ITEMS_PER_SECTION)
      .flatMap(({ name, lines }) => [`  ${name}`, ...lines.map((line) => `    ${line}`)]),
    ...(items.length > MAX_ITEMS_PER_SECTION
      ? [`  and ${items.length - MAX_ITEMS_PER_SECTION} more in the HTML report`]
      : []),
    '',
  ]);
  return [...lines, ...report.notes.map(printable), headline(report)].map(inert).join('\n');
}
