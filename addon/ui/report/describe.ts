import { formatFinding, printable } from '../../diagnose/format';
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { FileProblem } from '../../store/file-problems';
import { errorLines } from './error-lines';
import type { Cause, ListedFinding, Race, Result } from './report';
import { resultName, storyName } from './wording';

/** A story's problems other than its findings, as lines that are safe for a terminal. */
export const troubleLines = ({ error, explanation, remarks }: Result): string[] => [
  ...(error === undefined ? [] : errorLines(error, 6)),
  ...[explanation ?? [], remarks].flat().map(printable),
];

/** One broken file can throw many errors, and the first few are enough to start on. */
const MAX_ERRORS = 3;

/** What went wrong with a test file, as lines that are safe for a terminal. */
export const fileLines = ({ summary, errors }: FileProblem): string[] => [
  printable(summary),
  ...[...new Set(errors)].slice(0, MAX_ERRORS).flatMap((error) => errorLines(error, 6)),
];

/** Groups the stories that have the same problem, such as running on production React. */
export const sameTrouble = (results: Result[]): [Result, ...Result[]][] => [
  ...groupBy(results, (result) => (result.error === undefined ? troubleLines(result).join('\n') : result)).values(),
];

/** A finding as the runner prints it. */
export const findingLines = (finding: ListedFinding): string[] => [
  ...formatFinding(finding).split('\n'),
  ...(finding.seenIn ? [printable(`  seen   in ${storyName(finding.seenIn.story)}`)] : []),
];

/** One cause can affect every story of a suite, and they are listed on one line. */
const MAX_NAMED = 5;

/** A finding, and the other stories that have it. */
export function causeLines({ finding, others }: Cause): string[] {
  const more = others.length > MAX_NAMED ? `, and ${others.length - MAX_NAMED} more` : '';
  const also = `  also   in ${others.slice(0, MAX_NAMED).map(resultName).join(', ')}${more}`;
  return [...findingLines(finding), ...(others.length > 0 ? [printable(also)] : [])];
}

export const raceLines = ({ sentence, error, advice, replayUrl }: Race): string[] => [
  ...(sentence ? [printable(sentence)] : []),
  ...errorLines(error, 3),
  ...(advice ? [printable(`fix     ${advice}`)] : []),
  ...(replayUrl ? [printable(`replay  ${replayUrl}`)] : []),
];
