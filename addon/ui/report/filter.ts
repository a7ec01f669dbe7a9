import type { Report, Result } from './report';
import { fileName, resultName } from './wording';

const textsOf = (result: Result): (string | undefined)[] => [
  ...[resultName(result), result.story.id, result.error, result.explanation, ...result.remarks],
  ...result.findings.flatMap(({ rule, message, cause, fix, source }) => [rule, message, cause, fix, source?.file]),
];

/** What is left of a report when each word has to occur somewhere in an entry. A status leaves only the tests. */
export function filtered(report: Report, text: string, status: string): Report {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  function having<Item>(items: Item[], texts: (item: Item) => (string | undefined)[], isTest = false): Item[] {
    if (status !== '' && !isTest) return [];
    if (words.length === 0) return items;
    return items.filter((item) => {
      const all = texts(item).join('\n').toLowerCase();
      return words.every((word) => all.includes(word));
    });
  }
  return {
    ...report,
    results: having(report.results, textsOf, true).filter((result) => status === '' || result.status === status),
    files: having(report.files, (file) => [fileName(file), file.summary, ...file.errors]),
    races: having(report.races, ({ name, storyId, sentence, error, advice, schedule }) => [
      ...[schedule ? 'race' : 'flaky', name, storyId, sentence, error, advice],
    ]),
    suspects: having(report.suspects, ({ name, text: why }) => [name, why]),
    broken: having(report.broken, ({ storyId, error }) => [storyId, error]),
    unfinished: having(report.unfinished, ({ storyId, reason }) => [storyId, reason]),
    coverage: having(report.coverage ?? [], ({ id, source, note }) => [id, source?.file, note]),
    gone: having(report.gone, ({ storyId, entry }) => [storyId, entry]),
    unread: having(report.unread, ({ file, reason }) => [file, reason]),
  };
}
