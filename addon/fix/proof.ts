// Runs the tests with many edits at a time, and keeps the edits that solve their goals and harm nothing.
import { groupBy } from '../diagnose/analysis/trace-index';
import { formatSchedule, parseSchedule, SCHEDULE_LIMITS } from '../trace/schedule';
import type { Trace } from '../trace/trace';
import type { Candidate } from './candidates';
import { heldBack } from './checks-first';
import { chooseEdits } from './choose-edits';
import { idOf, passesThrough, type Goal, type Rejection } from './goal';
import type { Goals } from './goals';
import { blame, breakageIn, hasCheckFailed, isError, newErrorIn, type Harm } from './harm';
import { cannotFail, lacksAwait, type Problem } from './problems';

/** How the proof runs tests. A unit is the least that can run by itself: a file of tests, or one story. */
export interface Runner {
  /** Every test's run without edits, by id. It grows when `check` finds more tests that an edit affects. */
  readonly before: ReadonlyMap<string, Trace>;
  /** Undefined for the result of the command as a whole. */
  unitOf(test: Trace): string | undefined;
  /** Whether an edit changes code that this test's unit has or imports. */
  reaches(edit: Candidate, test: Trace): boolean;
  /** Finds the edits that cannot be proven, or that the project's linter or compiler objects to. */
  check(edits: readonly Candidate[]): Promise<Rejection[]>;
  /** Gives the traces by id, in the lines of the unedited files. */
  run(
    edits: readonly Candidate[],
    units: ReadonlySet<string>,
    schedules: Record<string, string>,
  ): Promise<Map<string, Trace>>;
}

/** React then renders a task later than usual, which shows a wait that ends too early. */
const STALL = 'v2; stall 8ms after each commit';
const SLOW = 'v2; slow 2x; stall 8ms after each commit';
/** New edits are tried while the runs add up to at most this many runs of the units that have goals. */
const BUDGET = 4;
/** However small a part of the budget they take, each round starts the command again. */
const MAX_TRIALS = 5;
/** If edits keep failing after the trials, a unit loses all of them after this many runs. */
const MAX_CLEAN_UPS = 2;

const REVEALED = 'the test fails once its check counts';

const isSame = (a: Problem, b: Problem): boolean => a.ids.some((id) => b.ids.includes(id));

/** An error that has left only a warning behind counts as gone. */
function isGone(problem: Problem, left: readonly Problem[], run: Trace): boolean {
  const hasError = ({ findings }: Problem): boolean => findings.some((finding) => isError(run, finding));
  return !left.some((one) => isSame(problem, one) && (hasError(one) || !hasError(problem)));
}

/** A wait has been put behind a check, so that the check sees what it saw before. A second wait would undo that. */
const MAY_CHECK_LOADING = 'the check may be meant for the loading state, and a wait before it would skip that state';

const distinct = (edits: Candidate[]): Candidate[] =>
  [...groupBy(edits, ({ key }) => key).values()].map(([one]) => one);

function checksFor({ schedule, problem, edit }: Goal): string[] {
  if (schedule) return [schedule, SLOW];
  return [problem?.tookTime ? SLOW : edit!.kind === 'other' ? '' : STALL];
}

export class Proof {
  /** Every edit that was dropped. */
  readonly rejections: Rejection[] = [];
  /** The tests that failed with edits and without them, having passed at first. */
  readonly flaky = new Set<string>();
  /** Each test's run with the edits that are kept. Absent where there are none. */
  readonly after = new Map<string, Trace>();
  /** The keys of the edits with which each unit has last run. */
  private readonly lastRun = new Map<string, string>();
  /** The units whose last run had a schedule. Its delays may have done what an edit gets the credit for. */
  private readonly delayed = new Set<string>();
  /** How often a test that no edit is known to affect has failed with the edits and passed without them. */
  private readonly strikes = new Map<string, number>();
  private spent = 0;

  /** `selected` are the ids of the tests to repair. More goals appear when an edit uncovers another problem. */
  constructor(
    readonly goals: Goal[],
    private readonly planner: Pick<Goals, 'forFindings' | 'problemsOf'>,
    private readonly selected: ReadonlySet<string>,
    private readonly runner: Runner,
  ) {}

  get edits(): Candidate[] {
    return distinct(this.goals.flatMap(({ edit }) => edit ?? []));
  }

  async run(): Promise<void> {
    const unitsOf = (goals: Goal[]): number => new Set(goals.map(({ trace }) => this.runner.unitOf(trace))).size;
    const budget = (BUDGET - 1) * unitsOf(this.goals);
    for (let trial = 0; trial < MAX_TRIALS; trial++) {
      const open = this.openGoals();
      if (this.spent + unitsOf(open) > budget) break;
      await this.choose(open);
      if (!(await this.round(false)) && !(await this.round(true))) return;
    }
    for (let cleanUp = 1; await this.round(true); cleanUp++) {
      if (cleanUp < MAX_CLEAN_UPS) continue;
      for (const edit of this.editsOf(this.staleUnits(false)))
        this.reject({ candidate: edit, why: 'other edits in the same file kept failing their last check' });
    }
  }

  private openGoals(): Goal[] {
    const held = heldBack(this.goals);
    return this.goals.filter((goal) => {
      const { problem, edit, candidates } = goal;
      const run = this.after.get(idOf(goal));
      if (edit || candidates.length === 0 || held.has(goal)) return false;
      return !problem || !run || this.planner.problemsOf(run).some((other) => isSame(problem, other));
    });
  }

  private async choose(open: Goal[]): Promise<void> {
    for (let left = open; left.length > 0;) {
      chooseEdits(left, this.edits, [...this.runner.before.values()]);
      for (const goal of left) if (goal.edit) goal.checks = checksFor(goal);
      const rejections = await this.runner.check(this.edits);
      for (const rejection of rejections) this.reject(rejection);
      left = rejections.length > 0 ? open.filter(({ edit }) => !edit) : [];
    }
  }

  /** Drops an edit for all goals, or only for `only`. */
  private reject(rejection: Rejection, only?: Goal): void {
    const { key } = rejection.candidate;
    if (!only && !this.rejections.some(({ candidate }) => candidate.key === key)) this.rejections.push(rejection);
    for (const goal of only ? [only] : this.goals) {
      const wasOwn = goal.candidates.some((one) => one.key === key);
      goal.candidates = goal.candidates.filter((one) => one.key !== key);
      if (goal.edit?.key !== key) continue;
      goal.rejections.push(wasOwn ? rejection : { ...rejection, avoid: undefined });
      Object.assign(goal, { edit: undefined, checks: [] });
    }
  }

  private testsByUnit(): Map<string | undefined, Trace[]> {
    return groupBy(this.runner.before.values(), (test) => this.runner.unitOf(test));
  }

  private editsOf(units: Iterable<string>): Candidate[] {
    const byUnit = this.testsByUnit();
    const tests = [...units].flatMap((unit) => byUnit.get(unit)!.slice(0, 1));
    const own = this.goals.filter(({ trace }) =>
      tests.some((test) => this.runner.unitOf(test) === this.runner.unitOf(trace)),
    );
    const reaching = this.edits.filter((edit) => tests.some((test) => this.runner.reaches(edit, test)));
    return distinct([...own.flatMap(({ edit }) => edit ?? []), ...reaching]);
  }

  private keysOf = (unit: string): string =>
    this.editsOf([unit])
      .map(({ key }) => key)
      .sort()
      .join();

  /** The units that have not yet run with exactly the edits that they have now, or with `isFinal`, not with normal timing. */
  private staleUnits(isFinal: boolean): string[] {
    const unchecked = new Set(
      this.goals.filter(({ checks }) => checks.length > 0).map(({ trace }) => this.runner.unitOf(trace)),
    );
    return [...this.testsByUnit()].flatMap(([unit, tests]) => {
      if (unit === undefined) return [];
      const keys = this.keysOf(unit);
      const isUnchecked = unchecked.has(unit) || (isFinal && this.delayed.has(unit));
      if (keys) return isUnchecked || keys !== this.lastRun.get(unit) ? unit : [];
      for (const { story } of tests) this.after.delete(story.id);
      this.lastRun.delete(unit);
      return [];
    });
  }

  /** Returns false if nothing had to run. */
  private async round(isFinal: boolean): Promise<boolean> {
    const units = new Set(this.staleUnits(isFinal));
    if (units.size === 0) return false;
    const schedules: Record<string, string> = {};
    const pending = this.goals.filter(({ checks }) => checks[0]);
    const rank = ({ schedule, checks }: Goal): number => (schedule ? 2 : Number(checks[0] === SLOW));
    for (const goal of pending.sort((a, b) => rank(a) - rank(b))) schedules[idOf(goal)] = goal.checks[0]!;
    // The edits for all races of a test are judged in one run, so that run has the delays of all.
    const racing = pending.filter(({ schedule, checks }) => schedule === checks[0]);
    for (const [id, goals] of groupBy(racing, idOf)) {
      const changes = goals.flatMap(({ schedule }) => parseSchedule(schedule));
      schedules[id] = formatSchedule(changes.slice(0, SCHEDULE_LIMITS.changes));
    }
    for (const unit of units) {
      this.lastRun.set(unit, this.keysOf(unit));
      this.delayed.delete(unit);
    }
    for (const { trace } of pending) this.delayed.add(this.runner.unitOf(trace)!);
    this.spent += units.size;
    const runs = await this.runner.run(this.edits, units, schedules);
    const tests = [...this.runner.before.values()].filter((test) => {
      const unit = this.runner.unitOf(test);
      return (unit === undefined || units.has(unit)) && !this.flaky.has(test.story.id);
    });
    await this.explain(this.judge(tests, runs), units);
    return true;
  }

  /** Keeps or drops each edit. Returns the tests that broke although they run none of the edits. */
  private judge(tests: Trace[], runs: Map<string, Trace>): [Trace, Harm][] {
    const { edits } = this;
    const goalsOf = groupBy(this.goals, idOf);
    const rejections: Rejection[] = [];
    const unexplained: [Trace, Harm][] = [];
    const revealed: [Goal, Rejection][] = [];
    const unharmed = new Map<Trace, Candidate[]>();
    const isSolved = new Map<Goal, boolean>();
    for (const test of tests) {
      const goals = goalsOf.get(test.story.id)?.filter(({ edit }) => edit) ?? [];
      const ran = distinct([...goals.map(({ edit }) => edit!), ...edits.filter((edit) => passesThrough(test, edit))]);
      const run = runs.get(test.story.id);
      const harm = breakageIn(test, run, goals.length > 0) ?? (ran.length > 0 ? newErrorIn(test, run!) : undefined);
      const revealing = harm && run && this.revealedBy(goalsOf.get(test.story.id) ?? [], run);
      if (revealing) revealed.push([revealing[0], { ...harm, candidate: revealing[1], why: REVEALED }]);
      else if (harm && ran.length === 0) unexplained.push([test, harm]);
      else if (harm) rejections.push(...this.blameFor(harm, ran, run, goals.length > 0 ? undefined : test));
      if (harm) continue;
      unharmed.set(test, ran);
      const problems = goals.length > 0 ? this.planner.problemsOf(run!) : [];
      for (const goal of goals) isSolved.set(goal, !goal.problem || isGone(goal.problem, problems, run!));
    }
    for (const [, goals] of groupBy(isSolved.keys(), ({ edit }) => edit!.key)) {
      const unsolved = goals.filter((goal) => !isSolved.get(goal));
      const rejection = {
        candidate: goals[0].edit!,
        why: 'the edit did not remove the finding',
        avoid: 'kind',
      } as const;
      for (const goal of goals) goal.checks.shift();
      // A few rows that need more do not cost the others their edit.
      if (2 * unsolved.length > goals.length) rejections.push(rejection);
      else for (const goal of unsolved) this.reject(rejection, goal);
      for (const goal of unsolved) this.learnFrom(goal, runs.get(idOf(goal))!);
    }
    for (const [goal, rejection] of revealed) {
      this.reject(rejection);
      Object.assign(goal, { revealed: rejection, candidates: [] });
    }
    for (const rejection of rejections) this.reject(rejection);
    const kept = new Set(this.edits.map(({ key }) => key));
    for (const test of tests) {
      const { id } = test.story;
      if (unharmed.get(test)?.every(({ key }) => kept.has(key))) this.accept(test, runs.get(id)!);
      else this.after.delete(id);
    }
    return unexplained;
  }

  /** The goal whose check has failed, and the edit that made it count: its own, or one for the same updates. */
  private revealedBy(goals: Goal[], run: Trace): [Goal, Candidate] | undefined {
    for (const goal of goals.filter(({ problem }) => cannotFail(problem) || lacksAwait(problem))) {
      const edit = goal.edit ?? goals.find((other) => other.edit && other.hiding)?.edit;
      if (edit && hasCheckFailed(goal.problem!.findings[0]!, goal.trace, edit, run)) return [goal, edit];
    }
    return undefined;
  }

  /** An edit that has passed before is blamed only if no other is new, and an edit for an error only if none is for a warning. */
  private blameFor(harm: Harm, ran: Candidate[], run: Trace | undefined, other?: Trace): Rejection[] {
    const goalsOf = ({ key }: Candidate): Goal[] => this.goals.filter(({ edit }) => edit?.key === key);
    const preferring = (edits: Candidate[], fits: (edit: Candidate) => boolean): Candidate[] =>
      edits.some(fits) ? edits.filter(fits) : edits;
    const isNew = (edit: Candidate): boolean => goalsOf(edit).some(({ checks }) => checks.length > 0);
    const isForWarning = (edit: Candidate): boolean =>
      goalsOf(edit).every(({ problem }) => problem?.updates.length === 0 && problem.findings[0]!.severity === 'warn');
    const { edits, avoid } = blame(preferring(preferring(ran, isNew), isForWarning), run);
    const why = other ? `the edit broke "${other.story.name}"` : harm.why;
    return edits.map((candidate) => ({ candidate, avoid, ...harm, why }));
  }

  /** An edit that waited too little has still shown what comes next, so there may be a better wait now. */
  private learnFrom(goal: Goal, run: Trace): void {
    const later = this.planner.forFindings(goal.trace, run).find(({ problem }) => isSame(problem!, goal.problem!));
    const known = new Set(
      [goal.edit, ...goal.candidates, ...goal.rejections.map(({ candidate }) => candidate)].map((one) => one?.key),
    );
    const fresh = later?.candidates.filter(({ key, kind }) => kind === 'screen' && !known.has(key)) ?? [];
    goal.candidates.unshift(...fresh.map((candidate) => ({ ...candidate, kind: 'later screen' as const })));
  }

  /** Takes a run as the test's result so far, and adds goals for the problems that can be solved only now. */
  private accept(test: Trace, run: Trace): void {
    const { id } = test.story;
    this.after.set(id, run);
    if (!this.selected.has(id)) return;
    const own = this.goals.filter((goal) => idOf(goal) === id && goal.problem);
    const isKnown = (problem: Problem): boolean =>
      own.some((goal) => !goal.whyNoEdit && isSame(goal.problem!, problem));
    if (this.planner.problemsOf(run).every(isKnown)) return;
    const hasKeptChecks = own.some(({ edit }) => edit?.keepsChecks === 'yes');
    for (const goal of this.planner.forFindings(test, run)) {
      if (isKnown(goal.problem!)) continue;
      if (hasKeptChecks && goal.problem!.findings[0]!.rule === 'early-assertion')
        Object.assign(goal, { candidates: [], whyNoEdit: MAY_CHECK_LOADING });
      const waiting = own.find(({ problem }) => isSame(problem!, goal.problem!));
      if (waiting) Object.assign(waiting, goal);
      else this.goals.push(goal);
    }
  }

  /** A test that also fails without the edits is flaky. One that fails twice with them, and not without, is their fault. */
  private async explain(broken: [Trace, Harm][], ran: ReadonlySet<string>): Promise<void> {
    if (broken.length === 0) return;
    const unitsOf = (test: Trace): string[] => [this.runner.unitOf(test) ?? [...ran]].flat();
    const unchecked = broken.filter(([{ story }]) => !this.strikes.has(story.id));
    const units = new Set(unchecked.flatMap(([test]) => unitsOf(test)));
    const plain = units.size > 0 ? await this.runner.run([], units, {}) : undefined;
    for (const [test, harm] of broken) {
      const { id, name } = test.story;
      const strikes = (this.strikes.get(id) ?? 0) + 1;
      if (strikes === 1 && breakageIn(test, plain!.get(id))) {
        this.flaky.add(id);
        continue;
      }
      this.strikes.set(id, strikes);
      for (const unit of unitsOf(test)) this.lastRun.delete(unit);
      if (strikes === 1) continue;
      // The likeliest cause is work that the edited test before it now leaves behind.
      const order = [...this.runner.before.keys()];
      const isEarlier = (goal: Goal): boolean => order.indexOf(idOf(goal)) < order.indexOf(id);
      const earlier = this.goals.filter(
        (goal) => goal.edit && unitsOf(test).includes(this.runner.unitOf(goal.trace)!) && isEarlier(goal),
      );
      const nearest = earlier.sort((a, b) => order.indexOf(idOf(b)) - order.indexOf(idOf(a)))[0]?.edit;
      for (const candidate of nearest && strikes === 2 ? [nearest] : this.editsOf(unitsOf(test)))
        this.reject({ candidate, why: `the edit broke "${name}"`, error: harm.error, avoid: 'early wait' });
    }
  }
}
