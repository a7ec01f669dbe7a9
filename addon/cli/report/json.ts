import { sameTrouble } from '../../ui/report/describe';
import { causesOf, type Report } from '../../ui/report/report';
import { andOthers, fileName, headline } from '../../ui/report/wording';
import { coverageOf, failureOf, findingOf, raceFinding, shortError } from '../json/findings';
import type { JsonSummary } from '../json/schema';

/** What the summary says, for `--json`. */
export function asJson(report: Report): JsonSummary {
  const { results, files, races, broken, unfinished, unread, notes, coverage } = report;
  const remarked = results.filter(({ remarks }) => remarks.length > 0);
  return {
    summary: headline(report),
    failures: [
      ...results.flatMap((one) => (one.error === undefined ? [] : failureOf(one, one.error, one.explanation))),
      ...files.map((file) => ({
        ...{ file: file.title, name: fileName(file) },
        error: shortError([file.summary, ...new Set(file.errors)].join('\n')),
      })),
      ...broken.map(({ storyId, error }) => ({ id: storyId, name: storyId, error: shortError(error) })),
    ],
    findings: [
      ...causesOf(results, 'open').map(findingOf),
      ...races.filter(({ isKnown }) => !isKnown).map(raceFinding),
    ],
    notes: [
      ...sameTrouble(remarked.map((one) => ({ ...one, error: undefined, explanation: undefined }))).map(
        ([first, ...others]) => `${andOthers(first, others)}: ${first.remarks.join(' ')}`,
      ),
      ...unfinished.map(({ storyId, reason }) => `The hunt did not finish ${storyId}: ${reason}`),
      ...unread.map(({ file, reason }) => `Not read: ${file}: ${reason}`),
      ...(coverage ?? []).flatMap(({ id, isUntried, note }) => (isUntried ? `Not fully tried: ${id}. ${note}` : [])),
      ...notes,
    ],
    coverage: coverage?.map(coverageOf),
  };
}
