import { groupBy } from '../../diagnose/analysis/trace-index';
import type { HuntFailure, HuntFile } from '../../store/hunt-file';
import { huntedTest, raceFinding, shortError } from '../json/findings';
import type { JsonFinding, JsonSummary } from '../json/schema';
import { whyIncomplete } from './results';
import { summary } from './terminal';

/** The result of a hunt, for `--json`. The runs themselves stay in `hunt.json`. */
export function asJson(hunt: HuntFile, isKnown: (race: HuntFailure) => boolean, isTest: boolean): JsonSummary {
  const { races, flaky, broken, unfinished, cannotFail } = hunt;
  const failing: (HuntFailure & Partial<HuntFile['races'][number]>)[] = [...races, ...flaky];
  const checks = groupBy(cannotFail, ({ rule, source, storyId }) => JSON.stringify([rule, source ?? storyId]));
  return {
    summary: `${summary(hunt, isKnown)}.`,
    failures: broken.map(({ storyId, error }) => ({ id: storyId, name: storyId, error: shortError(error) })),
    findings: [
      ...failing
        .filter((race) => !isKnown(race))
        .map((race) =>
          raceFinding({ ...race, isTest, source: race.step, replayUrl: race.replayUrl ?? race.replayCommand }),
        ),
      ...[...checks.values()].map((same): JsonFinding => {
        const [{ rule, message, source = null, advice = null }] = same;
        const tests = same.map(({ storyId, story }) => huntedTest(storyId, story, isTest));
        return { rule, severity: 'warn', message, component: null, source, advice, tests };
      }),
    ],
    notes: [
      ...[...groupBy(unfinished, ({ reason }) => reason)].map(
        ([reason, [{ storyId }, ...others]]) =>
          `No result for ${storyId}${others.length > 0 ? ` and ${others.length} more` : ''}: ${reason}`,
      ),
      ...[whyIncomplete(hunt) ?? []].flat(),
    ],
  };
}
