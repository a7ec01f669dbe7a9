import { printable } from '../../diagnose/format';
import type { Report } from '../../ui/report/report';
import { sectionsOf } from './sections';
import { headline } from '../../ui/report/wording';

/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_LENGTH = 60_000;

const longestRun = (text: string): number => (text.match(/`+/g) ?? []).reduce((n, run) => Math.max(n, run.length), 0);

// Only in code does a name stay free of emphasis, HTML, links and @mentions alike.
function code(text: string): string {
  const ticks = '`'.repeat(longestRun(text) + 1);
  return `${ticks} ${text} ${ticks}`.replace(/^` ([^ ](?:.*[^ ])?) `$/, '`$1`');
}

function block(lines: string[]): string {
  const text = lines.join('\n');
  const fence = '`'.repeat(Math.max(3, longestRun(text) + 1));
  return `${fence}text\n${text}\n${fence}`;
}

/** The summary for a pull request comment or a job summary. Every section gets its share of the room. */
export function markdown(report: Report): string {
  const sections = sectionsOf(report);
  const parts = ['## Act Timeline', headline(report)];
  if (report.notes.length > 0) parts.push(block(report.notes.map(printable)));
  for (const { title, items } of sections) {
    parts.push(`### ${/^[\w :,()-]+$/.test(title) && !title.includes('_') ? title : code(title)}`);
    let room = MAX_LENGTH / sections.length - title.length;
    const texts = items.map(({ name, lines }) => `**${code(name)}**\n\n${block(lines)}`);
    const fitting = texts.filter((text) => (room -= text.length + 2) >= 0);
    parts.push(...fitting);
    if (fitting.length < items.length) parts.push(`${items.length - fitting.length} more in the HTML report.`);
  }
  return `${parts.join('\n\n')}\n`;
}
