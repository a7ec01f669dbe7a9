import { lineOfAdvice } from '../../diagnose/advice/advice';
import { formatFinding, printable } from '../../diagnose/format';
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { FileProblem } from '../../store/file-problems';
import { formatSource } from '../../trace/describe';
import { errorLines } from './error-lines';
import type { ListedCause, ListedFinding, Race, Result } from './report';
import { counted, resultName, storyName } from './wording';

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

/** Groups the stories that have the same problem, such as one error or running on production React. */
export const sameTrouble = (results: Result[]): [Result, ...Result[]][] => [
  ...groupBy(results, (result) => troubleLines(result).join('\n')).values(),
];

/** A finding as the runner prints it. */
export const findingLines = (finding: ListedFinding): string[] => [
  ...formatFinding(finding).split('\n'),
  ...(finding.trial ? [`  screen ${finding.trial.screen}`, `  replay ${finding.trial.replay}`].map(printable) : []),
  ...(finding.seenIn ? [printable(`  seen   in ${storyName(finding.seenIn.story)}`)] : []),
];

/** One cause can affect every story of a suite, and its line names only the first few. */
const MAX_NAMED = 3;

function listed(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? `, and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + more;
}

/** `late-update of Cart at src/Cart.tsx:12`. */
export function briefly({ test, places, finding: { rule, component } }: ListedCause): string {
  const [first, ...others] = places;
  const more = others.length > 0 ? ` and ${counted(others.length, 'other place')}` : '';
  const place = first ? `at ${formatSource(first)}${more}` : `in ${resultName(test)}`;
  return `${rule} ${component ? `of ${component} ` : ''}${place}`;
}

/** A finding, and where else it occurs. */
export function causeLines({ test: first, finding, all, places }: ListedCause): string[] {
  const isBeside = ({ story, variant, runner }: Result): boolean =>
    !!runner && !variant && story.title === first.story.title;
  const others = all.slice(1).map(({ test, finding: { fix = '' } }) => {
    const edit = lineOfAdvice(fix);
    const line = edit?.file === test.story.title ? ` (line ${edit.line})` : '';
    return (isBeside(test) ? `"${test.story.name}"` : resultName(test)) + line;
  });
  const files = [...groupBy(all, ({ test }) => test.story.title)].sort(([, a], [, b]) => b.length - a.length);
  const lines = [
    places.length > 1 && `  at     ${places.length} places: ${listed(places.map(formatSource))}`,
    others.length > MAX_NAMED
      ? `  in     ${listed(files.map(([title, { length }]) => `${title} (${length})`))}`
      : others.length > 0 && `  also   in ${listed(others)}`,
  ];
  return [...findingLines(finding), ...lines.flatMap((line) => (line ? printable(line) : []))];
}

export const raceLines = ({ sentence, error, advice, replayUrl }: Race): string[] => [
  ...(sentence ? [printable(sentence)] : []),
  ...errorLines(error, 3),
  ...(advice ? [printable(`fix     ${advice}`)] : []),
  ...(replayUrl ? [printable(`replay  ${replayUrl}`)] : []),
];
