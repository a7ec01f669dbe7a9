import { formatFinding, printable } from '../../addon/diagnose/format';
import { errorLines } from './error-lines';
import type { ListedFinding, Race, Result } from './report';
import { storyName } from './wording';

/** Why a story is in trouble, its findings aside, as safe lines. */
export const troubleLines = ({ error, explanation, remarks }: Result): string[] => [
  ...(error === undefined ? [] : errorLines(error, 6)),
  ...[explanation ?? [], remarks].flat().map(printable),
];

/** A finding as the runner prints it. */
export const findingLines = (finding: ListedFinding): string[] => [
  ...formatFinding(finding).split('\n'),
  ...(finding.seenIn ? [printable(`  seen   in ${storyName(finding.seenIn.story)}`)] : []),
];

export const raceLines = ({ sentence, error, replayUrl }: Race): string[] => [
  ...(sentence ? [printable(sentence)] : []),
  ...errorLines(error, 3),
  printable(`replay  ${replayUrl}`),
];
