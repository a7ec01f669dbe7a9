import { printable } from '../../addon/diagnose/format';
import { findingLines, raceLines, troubleLines } from './describe';
import { errorLines } from './error-lines';
import { byRule, hasTrouble, type Report, type Result } from './report';
import { counted, resultName } from './wording';

interface Section {
  title: string;
  /** Every string is one line, safe for a terminal. */
  items: { name: string; lines: string[] }[];
}

/** Stories with the same trouble, such as production React, are one item. */
function troubles(results: Result[]): Section['items'] {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const key = result.error === undefined ? troubleLines(result).join('\n') : `${result.slot}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(result);
  }
  return [...groups.values()].map(([first, ...others]) => ({
    name:
      resultName(first!) + (others.length > 0 ? ` and ${counted(others.length, 'other story', 'other stories')}` : ''),
    lines: troubleLines(first!),
  }));
}

/** What the terminal and Markdown say, in order. */
export function sectionsOf({ results, races, broken, unfinished, gone, unread }: Report): Section[] {
  const troubled = results.filter(hasTrouble);
  const sections: Section[] = [
    ...byRule(results, 'open').map(({ rule, severity, items }) => ({
      title: `${rule}: ${counted(items.length, severity === 'warn' ? 'warning' : 'error')}`,
      items: items.map(({ result, finding }) => ({ name: resultName(result), lines: findingLines(finding) })),
    })),
    { title: 'Failed', items: troubles(troubled.filter(({ status }) => status === 'failed')) },
    { title: 'Not fully checked', items: troubles(troubled.filter(({ status }) => status !== 'failed')) },
    { title: 'Races', items: races.map((race) => ({ name: race.name, lines: raceLines(race) })) },
    {
      title: 'Failed in the hunt with no schedule',
      items: broken.map(({ storyId, error }) => ({ name: storyId, lines: errorLines(error, 3) })),
    },
    {
      title: 'Not finished by the hunt',
      items: unfinished.map(({ storyId, reason }) => ({ name: storyId, lines: errorLines(reason, 3) })),
    },
    {
      title: 'Baseline entries that no longer occur (act-timeline baseline --prune removes them)',
      items: gone.map(({ storyId, entry }) => ({ name: storyId, lines: [printable(entry)] })),
    },
    { title: 'Files not read', items: unread.map(({ file, reason }) => ({ name: file, lines: [printable(reason)] })) },
  ];
  return sections
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => ({
      title: printable(title),
      items: items.map(({ name, lines }) => ({ name: printable(name), lines })),
    }));
}
