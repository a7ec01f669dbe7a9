// Works out which findings remain after the edits that worked, and why.
import { groupBy } from '../../diagnose/analysis/trace-index';
import { causesIn, traced, type Cause, type TracedFinding } from '../../diagnose/causes';
import { idOf, type Goal } from '../../fix/goal';
import type { Goals } from '../../fix/goals';
import { asItRan } from '../../fix/line-map';
import { causeOf } from '../../fix/problems';
import type { Proof } from '../../fix/proof';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import { forCulprit } from '../report/summarize';

export const NO_KNOWN_EDIT = 'there is no known edit for this case';
const NOT_IN_A_TEST = 'it needs a change to the application or the set-up, and fix edits only tests';
const OUT_OF_RUNS = 'fix had used up its runs. Run it again once the other edits are written';

export interface LeftFinding extends TracedFinding {
  /** The run that its events and lines are from. */
  run: Trace;
  goal?: Goal;
  /** It completes a sentence that ends in "because". */
  why: string;
}

export type LeftCause = Cause<Trace, LeftFinding>;

export const whyLeft = (goal: Goal | undefined): string =>
  goal?.whyNoEdit ??
  goal?.rejections.at(-1)?.why ??
  (goal?.candidates.some((one) => !one.isOptional && one.repair()) ? OUT_OF_RUNS : NO_KNOWN_EDIT);

interface Remaining {
  causes: LeftCause[];
  /** How many findings are gone, and how many there are now. */
  repaired: number;
  left: number;
  /** How many more there are that only the report lists. They do not change the exit code. */
  warnings: number;
}

/** With `isWritten`, all lines are those of the files as the edits have left them. */
export function remaining(
  proof: Proof,
  planner: Goals,
  tests: ReadonlyMap<string, Trace>,
  isWritten: boolean,
): Remaining {
  const goalsOf = groupBy(proof.goals, idOf);
  const problemsOf = (trace: Trace): Set<Finding> =>
    new Set(planner.problemsOf(trace).flatMap(({ findings }) => findings));
  const all = [...tests.values()].flatMap((test) => {
    const last = proof.after.get(test.story.id) ?? test;
    const problems = problemsOf(last);
    const goals = goalsOf.get(test.story.id) ?? [];
    return planner.wantedIn(last).map((finding) => {
      const same = (other: Finding): boolean => causeOf(other) === causeOf(finding);
      const goal = goals.findLast(({ problem, edit }) => !edit && problem?.findings.some(same));
      // The lines in the text of the first run's finding are those of the unedited file.
      const first = test.findings.find(same);
      const run = isWritten ? asItRan(last) : first ? test : last;
      const shown = traced(run, (!isWritten && first) || run.findings[last.findings.indexOf(finding)]!);
      const culprit = finding.blame && tests.get(finding.blame.id);
      const listed = culprit ? { ...forCulprit(shown), testLine: undefined } : shown;
      const isProblem = problems.has(finding);
      return {
        ...{ test: culprit ?? test, isProblem, isOld: first !== undefined },
        // A test that fails once its check counts is described by itself.
        isListed: !goals.some(({ revealed }) => revealed),
        finding: { ...listed, run, goal, why: isProblem ? whyLeft(goal) : NOT_IN_A_TEST },
      };
    });
  });
  const left = all.filter(({ isProblem }) => isProblem);
  const before = [...tests.values()].reduce((sum, test) => sum + problemsOf(test).size, 0);
  return {
    causes: causesIn(all.filter(({ isListed }) => isListed)),
    repaired: Math.max(0, before - left.filter(({ isOld }) => isOld).length),
    left: left.length,
    warnings: all.length - left.length,
  };
}
