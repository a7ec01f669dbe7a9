// Turns causes, races and failures into the entries of `--json`.
import { lineOfAdvice } from '../../diagnose/advice/advice';
import type { Cause, TracedFinding } from '../../diagnose/causes';
import type { Story } from '../../trace/events';
import { errorLines } from '../../ui/report/error-lines';
import { STATES, type CoverageRow } from '../../ui/report/coverage';
import type { ListedFinding, Race, Result } from '../../ui/report/report';
import { storyName } from '../../ui/report/wording';
import type { JsonCoverage, JsonFailure, JsonFinding } from './schema';

type Test = Pick<Result, 'story' | 'variant'> & { runner?: unknown };

/** Enough for an assertion with a short diff. */
const ERROR_LINES = 12;

const entryOf = ({ story, runner, variant }: Test): JsonFinding['tests'][number] =>
  runner ? { file: story.title, name: story.name, variant } : { id: story.id, name: storyName(story), variant };

export const shortError = (error: string): string => errorLines(error, ERROR_LINES).join('\n');

export const failureOf = (test: Test, error: string, explanation?: string): JsonFailure => ({
  ...entryOf(test),
  error: shortError(error),
  explanation,
});

export function findingOf({
  finding,
  all,
  places,
  warnings,
}: Cause<Test, TracedFinding & Pick<ListedFinding, 'trial'>>): JsonFinding {
  const { rule, severity, message, component = null, source = null, cause, fix: advice = null } = finding;
  const common = lineOfAdvice(advice ?? '');
  const tests = all.map(({ test, finding: { fix = '', testLine } }) => {
    const own = lineOfAdvice(fix);
    if (own && own.rest === common?.rest && own.file === test.story.title) return { ...entryOf(test), line: own.line };
    const calledAt = own && own.file !== test.story.title ? testLine : undefined;
    return { ...entryOf(test), advice: fix === (advice ?? '') ? undefined : fix, calledAt };
  });
  const plain = ({ file, line }: (typeof places)[number]): (typeof places)[number] => ({ file, line });
  return {
    ...{ rule, severity, message, component, source: source && plain(source) },
    ...{
      places: places.length > 1 ? places.map(plain) : undefined,
      actWarnings: warnings || undefined,
      cause,
      advice,
      tests,
      screen: finding.trial?.screen,
      replay: finding.trial?.replay,
    },
  };
}

export const coverageOf = (row: CoverageRow): JsonCoverage => ({
  ...{ work: row.id, file: row.source?.file, line: row.source?.line },
  ...{ loading: row.loading.has, error: row.error.has, empty: row.empty?.has },
  visited: STATES.filter((state) => row[state]?.isVisited).join(', '),
  note: row.note,
});

/** Names a test from a hunt, which may have stored only its id. */
export const huntedTest = (storyId: string, story: Story | undefined, isTest: boolean): JsonFinding['tests'][number] =>
  story ? entryOf({ story, runner: isTest }) : { id: storyId, name: storyId };

type RaceFacts = Omit<Race, 'name' | 'passing' | 'failing'>;

export const raceFinding = ({
  storyId,
  story,
  isTest = false,
  sentence,
  error,
  schedule,
  advice,
  replayUrl,
  source,
}: RaceFacts): JsonFinding => ({
  rule: schedule ? 'race' : 'flaky',
  severity: 'error',
  message: `It ${sentence ?? 'fails in some runs'}: ${shortError(error)}`,
  component: null,
  source: source ? { file: source.file, line: source.line } : null,
  advice: advice ?? null,
  tests: [huntedTest(storyId, story, isTest)],
  replay: replayUrl || undefined,
});
