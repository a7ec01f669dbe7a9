import { printable } from '../../diagnose/format';
import { comesLater } from '../../diagnose/rules';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import type { Baseline } from './baseline-file';

const ELSEWHERE = 'in a later story: ';
/** Begins the entry of a race. No trace of an ordinary run shows one. */
export const RACE = 'race: ';
/** Takes the place of a story's id, which always has two hyphens, for the findings of `act-timeline failures`. */
export const SWEPT = 'failures';

/** How the baseline names a finding. */
export const entryOf = ({ rule, key = rule, blame }: Finding): string => (blame ? ELSEWHERE + key : key);

/** Whether the entry appears in another story's trace, which happens only if the stories run in a certain order. */
export const showsElsewhere = (entry: string): boolean => entry.startsWith(ELSEWHERE);

/** Returns a test for whether the baseline accepts a finding. Each finding is listed under the story at fault. */
export const acceptedBy =
  (baseline: Baseline | undefined, storyId: string) =>
  (finding: Finding): boolean =>
    baseline?.get(finding.blame?.id ?? storyId)?.has(entryOf(finding)) ?? false;

/** Whether a finding that this trace lacks is really gone, and not just unseen. */
export const isConclusive = ({ status, unobserved, cut, experiment, policy }: Trace): boolean =>
  status === 'passed' && unobserved.length === 0 && !cut && experiment === undefined && policy?.test !== 'off';

/** The story's own entries that no longer occur, according to this trace. */
function goneFrom(trace: Trace, baseline: Baseline | undefined): string[] {
  if (!isConclusive(trace)) return [];
  const present = new Set(trace.findings.map(entryOf));
  const own = [...(baseline?.get(trace.story.id) ?? [])].filter((entry) => !showsElsewhere(entry));
  const isLater = (entry: string): boolean => comesLater(entry.split(' ', 1)[0]!, trace);
  return own.filter((entry) => !entry.startsWith(RACE) && !isLater(entry) && !present.has(entry));
}

/** The terminal messages for those entries. */
export const goneLines = (trace: Trace, baseline: Baseline | undefined): string[] =>
  goneFrom(trace, baseline).map((entry) =>
    printable(
      `The baseline's entry "${entry}" no longer occurs in ${trace.story.id}. Run: npx act-timeline baseline --prune`,
    ),
  );
