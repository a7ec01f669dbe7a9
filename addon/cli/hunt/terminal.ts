import { printable } from '../../diagnose/format';
import { counted, describeOutcome, describePlainRuns } from '../../hunt/progress';
import type { Outcome } from '../../hunt/outcome';
import type { HuntFailure, HuntFile } from '../../store/hunt-file';

/** Keeps one story's result short in the terminal. `hunt.json` has the whole error. */
const ERROR_LINES = 8;

/** Shows a line that the next one replaces. A log gets none: it has a line for each story. */
export function showProgress(output: NodeJS.WriteStream, text: string): void {
  if (output.isTTY) output.write(`\r\x1b[K${printable(text).slice(0, (output.columns || 80) - 1)}`);
}

export function print(output: NodeJS.WriteStream, ...lines: string[]): void {
  showProgress(output, '');
  if (lines.length > 0) output.write(`${lines.map(printable).join('\n')}\n`);
}

const field = (name: string, text: string): string[] =>
  text
    .split('\n')
    .filter((line) => line.trim())
    .slice(0, ERROR_LINES)
    .map((line, index) => `    ${(index === 0 ? name : '').padEnd(10)}${line}`);

type Race = HuntFile['races'][number] & { isKnown?: boolean };

const raceLines = ({ error, advice = '', schedule, replayUrl, replayCommand, isKnown }: Race): string[] =>
  isKnown
    ? field('known', 'The baseline accepts this race.')
    : [
        ...field('error', error),
        ...field('fix', advice),
        ...field('schedule', schedule),
        ...field('replay', replayUrl ?? replayCommand ?? ''),
      ];

export function outcomeLines(heading: string, outcome: Outcome, races: Race[]): string[] {
  const first = `${heading} ${describeOutcome(outcome)}`;
  if (outcome.type === 'broken') return [first, ...field('broken', outcome.error)];
  const { plain, tried = [], leftOut = [], untried } = outcome;
  const flaky = field('flaky', plain ? describePlainRuns(plain) : '');
  if (outcome.type === 'race') {
    const all = races.flatMap((race, at) => [...(at > 0 ? [`  It also ${race.sentence}`] : []), ...raceLines(race)]);
    return [first, ...flaky, ...all, ...field('left out', untried ? leftOut.at(-1)! : '')];
  }
  const failure =
    outcome.type === 'flaky' ? [...field('error', outcome.failure.error), ...field('fix', outcome.failure.advice)] : [];
  return [first, ...flaky, ...failure, ...field('tried', tried.join('\n')), ...field('left out', leftOut.join('\n'))];
}

export const troubleLines = ({ broken, unfinished }: Pick<HuntFile, 'broken' | 'unfinished'>): string[] => [
  ...broken.flatMap(({ storyId, error }) => [storyId, ...field('broken', error)]),
  ...unfinished.flatMap(({ storyId, reason }) => [storyId, ...field('no result', reason)]),
];

export const cannotFailLines = ({ cannotFail }: HuntFile): string[] =>
  cannotFail.flatMap(({ story, message, advice = '' }) => [
    `${story.title} / ${story.name} has a check that cannot fail`,
    ...field('why', message),
    ...field('fix', advice),
  ]);

export function summary(hunt: HuntFile, isKnown: (race: HuntFailure) => boolean): string {
  const { races, flaky, broken, passed, skipped, unfinished } = hunt;
  const known = [...races, ...flaky].filter(isKnown);
  const others = Object.entries({
    flaky,
    'in the baseline': known,
    broken,
    passed,
    skipped,
    'without a result': unfinished,
    'with a check that cannot fail': [...new Set(hunt.cannotFail.map(({ storyId }) => storyId))],
  })
    .filter(([, stories]) => stories.length > 0)
    .map(([word, stories]) => `${stories.length} ${word}`);
  return [counted(races.length, 'race'), ...others].join(', ');
}
