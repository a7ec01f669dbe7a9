import { groupBy } from '../../diagnose/analysis/trace-index';
import { printable } from '../../diagnose/format';
import { formatSource } from '../../trace/describe';
import { briefly, causeLines, fileLines, raceLines, sameTrouble, troubleLines } from '../../ui/report/describe';
import { errorLines } from '../../ui/report/error-lines';
import { causesOf, hasTrouble, type ListedCause, type Race, type Report, type Result } from '../../ui/report/report';
import { andOthers, CAUSES, countedIn, fileName, resultName, SUSPECTS } from '../../ui/report/wording';

/** Every string is one line, safe for a terminal. */
export interface Item {
  name: string;
  lines: string[];
  /** It stands for the whole item where room is short. */
  brief?: string;
  /** The room goes to the items with the most. */
  weight?: number;
}

interface Section {
  title: string;
  items: Item[];
}

/** They are only hints, so they must not crowd out the findings. The HTML report has more. */
const MAX_SUSPECTS = 5;

const troubles = (results: Result[]): Item[] =>
  sameTrouble(results).map(([first, ...others]) => ({ name: andOthers(first, others), lines: troubleLines(first) }));

function causeItem(cause: ListedCause): Item {
  const { test, all, finding, warnings } = cause;
  const isMinor = finding.severity === 'warn' && warnings === 0;
  return {
    name: `${countedIn(cause)}${all.length > 1 ? ', such as' : ':'} ${resultName(test)}`,
    lines: causeLines(cause),
    brief: printable(
      finding.trial
        ? `${finding.rule}  ${finding.message}${finding.source ? ` (${formatSource(finding.source)})` : ''}`
        : `${countedIn(cause)}: ${briefly(cause)}${isMinor ? ' (warning)' : ''}`,
    ),
    weight: isMinor ? 0 : 1 + warnings,
  };
}

/** What the terminal and Markdown say, in order. */
export function sectionsOf(report: Report): Section[] {
  const { results, files, races, suspects, broken, unfinished, gone, unread, coverage = [] } = report;
  const open = races.filter(({ isKnown }) => !isKnown);
  const raceItems = (some: Race[]): Item[] => some.map((race) => ({ name: race.name, lines: raceLines(race) }));
  const troubled = results.filter(hasTrouble);
  const sections: Section[] = [
    { title: 'Failed', items: troubles(troubled.filter(({ status }) => status === 'failed')) },
    {
      title: 'Test files that failed or did not finish',
      items: files.map((file) => ({ name: fileName(file), lines: fileLines(file) })),
    },
    { title: 'Races', items: raceItems(open.filter(({ schedule }) => schedule)) },
    { title: 'Flaky tests', items: raceItems(open.filter(({ schedule }) => !schedule)) },
    { title: CAUSES, items: causesOf(results, 'open').map(causeItem) },
    { title: 'Not fully checked', items: troubles(troubled.filter(({ status }) => status !== 'failed')) },
    {
      title: 'Async work that was not fully tried',
      items: [
        ...groupBy(
          coverage.filter(({ isUntried }) => isUntried),
          ({ note }) => note,
        ),
      ].map(([note, same]) => ({
        name: same[0].id + (same.length > 1 ? ` and ${same.length - 1} more` : ''),
        lines: errorLines(note ?? '', 2),
      })),
    },
    {
      title: SUSPECTS,
      items: suspects.slice(0, MAX_SUSPECTS).map(({ name, text }) => ({ name, lines: [printable(text)] })),
    },
    {
      title: 'Failed in the hunt with normal timing',
      items: broken.map(({ storyId, error }) => ({ name: storyId, lines: errorLines(error, 3) })),
    },
    {
      title: 'Not finished by the hunt',
      items: unfinished.map(({ storyId, reason }) => ({ name: storyId, lines: errorLines(reason, 3) })),
    },
    {
      title: 'Baseline entries that no longer occur (npx act-timeline baseline --prune removes them)',
      items: gone.map(({ storyId, entry }) => ({ name: storyId, lines: [printable(entry)] })),
    },
    { title: 'Files not read', items: unread.map(({ file, reason }) => ({ name: file, lines: [printable(reason)] })) },
  ];
  return sections
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => ({
      title: printable(title),
      items: items.map((item) => ({ ...item, name: printable(item.name) })),
    }));
}
