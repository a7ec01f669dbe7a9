// Decides what there is to repair in a test.
import { changesForFailure } from '../diagnose/advice/failure-changes';
import { leavesCodeRunning } from '../diagnose/analysis/act-warnings';
import { isLateRule } from '../diagnose/rules';
import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import type { Candidates } from './candidates';
import type { Goal } from './goal';
import { openFindings } from '../diagnose/causes';
import { COMPONENT_BUG, COMPONENT_RULES, problemsIn, type Problem } from './problems';

/** A race that `hunt` found, with a run in which it occurred and one in which it did not. */
export interface Race {
  schedule: string;
  error: string;
  failing: Trace;
  passing: Trace;
}

const EARLIER_TEST = 'an earlier test left something behind that has to be fixed first';
const ONLY_SETTLED = 'nothing on screen shows when the updates end. To allow await settled(), add --settled';
const FAILS = 'the test fails without any edit';

/** Whether an earlier test has broken this one, by leaving an `act` scope open or work that landed here. */
const isVictim = ({ unobserved, status, findings }: Trace): boolean =>
  unobserved.length > 0 || (status !== 'passed' && findings.some(({ blame }) => blame));

const goal = (trace: Trace, fields: Partial<Goal>): Goal => ({
  trace,
  candidates: [],
  checks: [],
  rejections: [],
  ...fields,
});

export class Goals {
  /** `isWanted` selects the findings that the user has asked to repair. */
  constructor(
    private readonly candidates: Candidates,
    readonly isWanted: (trace: Trace, finding?: Finding) => boolean = () => true,
  ) {}

  wantedIn = (trace: Trace): Finding[] => openFindings(trace).filter((finding) => this.isWanted(trace, finding));

  problemsOf(trace: Trace): Problem[] {
    const wanted = this.wantedIn(trace);
    const problems = wanted.length > 0 ? problemsIn(this.candidates.indexOf(trace), wanted) : [];
    // A warning about a shared store or a component's timer is for the report. No edit of a test could remove it.
    const isForReport = ({ rule, severity }: Finding): boolean => isLateRule(rule) && severity === 'warn';
    return problems.filter((problem) => !problem.findings.every(isForReport) || problem.changes().length > 0);
  }

  /** The goals for the findings in `run`, which is the test's `plain` run or one with edits. */
  forFindings(plain: Trace, run: Trace): Goal[] {
    const index = this.candidates.indexOf(run);
    const problems = this.problemsOf(run);
    const isPremature = problems.some(({ findings }) => findings.some(leavesCodeRunning));
    return problems.map((problem) => {
      const isCause = problem.findings.some(leavesCodeRunning);
      const whyNoEdit =
        problem.whyNoEdit ??
        (isVictim(run) ? EARLIER_TEST : undefined) ??
        (!isCause && run.status !== 'passed' ? FAILS : undefined) ??
        (!isCause && isPremature
          ? 'a missing await or a misused act in the same test has to be fixed first'
          : undefined);
      if (whyNoEdit) return goal(plain, { problem, whyNoEdit });
      const candidates = this.candidates.forProblem(index, problem);
      const needsSettled = candidates.length === 0 && this.candidates.needsSettled(problem);
      return goal(plain, { problem, candidates, whyNoEdit: needsSettled ? ONLY_SETTLED : undefined });
    });
  }

  forFailure(trace: Trace): Goal[] {
    // An explanation has events besides the failed step only when it names a cause, so an edit may help.
    if (trace.status !== 'failed' || (trace.explanation?.events.length ?? 0) < 2 || !this.isWanted(trace)) return [];
    const candidates = isVictim(trace) ? [] : this.candidates.forChanges(trace, changesForFailure(trace));
    return candidates.length > 0 ? [goal(trace, { candidates })] : [];
  }

  forRace(trace: Trace, { failing, passing, schedule, error }: Race): Goal[] {
    if (!this.isWanted(trace)) return [];
    if (failing.findings.some(({ rule, blame }) => COMPONENT_RULES.includes(rule) && !blame))
      return [goal(trace, { schedule, whyNoEdit: COMPONENT_BUG })];
    const index = this.candidates.indexOf(failing);
    const exposed = failing.status === 'failed' ? [] : failing.findings.filter(({ rule }) => error.startsWith(rule));
    const [problem] = problemsIn(index, exposed);
    const candidates = problem
      ? this.candidates.forProblem(index, problem)
      : this.candidates.forChanges(failing, changesForFailure(failing, this.candidates.indexOf(passing)));
    return [goal(trace, { schedule, candidates })];
  }
}
