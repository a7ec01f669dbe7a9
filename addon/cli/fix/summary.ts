// The sentences that end a run of `fix`.
import { groupBy } from '../../diagnose/analysis/trace-index';
import { LAST_RESORTS, type Candidate } from '../../fix/candidates';
import { openFindings } from '../../diagnose/causes';
import { hostOf } from '../../trace/host';
import { eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { counted } from '../../ui/report/wording';

const countTests = ([first, ...rest]: readonly Trace[]): string =>
  first?.runner ? counted(1 + rest.length, 'test') : counted(1 + rest.length, 'story', 'stories');

/** One sentence for each library whose update changes nothing on screen in several tests. */
export function describeLibraries(tests: readonly Trace[]): string[] {
  const unseen = tests.flatMap((test) =>
    openFindings(test)
      .filter(({ rule }) => rule === 'late-update')
      .flatMap(({ events }) => {
        const updates = events.map((id) => eventById(test, id)).filter((event) => event?.kind === 'update');
        const commits = updates
          .map(({ commit = -1 }) => eventById(test, commit))
          .filter((event) => event?.kind === 'commit');
        const isUnseen = commits.every(({ shown, hidden }) => !shown?.length && !hidden?.length);
        return isUnseen && updates[0]?.package
          ? { test, library: updates[0].package, component: updates[0].component }
          : [];
      }),
  );
  return [...groupBy(unseen, ({ library, component }) => `${library} ${component}`).values()].flatMap((same) => {
    const [{ library }] = same;
    const affected = [...new Set(same.map(({ test }) => test))];
    const remedy = hostOf(affected[0]!).reactWarns
      ? 'wait once in a render helper that they share'
      : `add ignore: ['${library}'] to parameters.actTimeline in your preview`;
    const what = `${library} updates ${same[0].component} without changing the screen`;
    return affected.length > 1
      ? `${what}. That is one cause in ${countTests(affected)}, with one remedy: ${remedy}.`
      : [];
  });
}

const LAST_RESORT_WORDS = {
  'empty act': 'with an empty act',
  'act around render': 'with act around render',
  'this package': 'with an import from this package',
};

/** How many edits there are, and how many of them are last resorts. */
export function describeEdits(edits: readonly Candidate[]): string {
  const counts = LAST_RESORTS.flatMap((kind) => {
    const { length } = edits.filter(({ lastResort }) => lastResort === kind);
    return length > 0 ? `${length} ${LAST_RESORT_WORDS[kind]}` : [];
  });
  return `That takes ${counted(edits.length, 'edit')}${counts.length > 0 ? `, of which these are last resorts: ${counts.join(', ')}` : ''}.`;
}
