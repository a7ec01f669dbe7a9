import { printable } from '../../diagnose/format';
import type { Report } from '../../ui/report/report';
import { sectionsOf, type Item } from './sections';
import { headline } from '../../ui/report/wording';

/** Keeps the summary of a large suite readable. The HTML report lists everything. */
const MAX_ITEMS = 25;
/** The other causes get one line each, so that the summary fits on a screen. */
const MAX_IN_FULL = 5;

/** A CI runner obeys a line of its log that begins with `::` or `##`, even an indented one, or that holds `##[`. */
export const inert = (line: string): string =>
  line.replace(/^(\s*):(?=:)/, '$1\\:').replace(/#(?=#(vso|teamcity)?\[)/g, '#\\');

function itemLines(items: Item[]): string[] {
  const byWeight = items.slice(1).sort((a, b) => (b.weight ?? 0) - (a.weight ?? 0));
  const inFull = new Set([items[0], ...byWeight.slice(0, MAX_IN_FULL - 1)]);
  const listed = items.filter((item, at) => at < MAX_ITEMS || inFull.has(item));
  const more = items.length - listed.length;
  return [
    ...listed.flatMap((item) =>
      item.brief && !inFull.has(item) ? item.brief : [item.name, ...item.lines.map((line) => `  ${line}`)],
    ),
    ...(more > 0 ? [`and ${more} more in the HTML report`] : []),
  ].map((line) => `  ${line}`);
}

/** The summary for a terminal, with the verdict last, where a log ends. */
export function terminal(report: Report, verdict = headline(report)): string {
  const lines = sectionsOf(report).flatMap(({ title, items }) => [title, ...itemLines(items), '']);
  return [...lines, ...report.notes.map(printable), verdict].map(inert).join('\n');
}
