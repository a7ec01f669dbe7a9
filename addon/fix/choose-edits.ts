// Chooses the next edit for each open goal, so that goals with one cause get one edit in the place that they share.
import { compareScores } from '../diagnose/analysis/compare-scores';
import { groupBy } from '../diagnose/analysis/trace-index';
import type { Trace } from '../trace/trace';
import { LAST_RESORTS, type Candidate } from './candidates';
import { conflict } from './edits';
import { passesThrough, type Goal } from './goal';
import { mergeActs } from './merge-acts';

/** An edit in a test adds a wait, an `async` and perhaps an import. One in a helper may not change more for each test. */
const CHANGES_PER_TEST = 3;

class Chooser {
  private readonly supporters: Map<string, Goal[]>;
  private readonly bySite: Map<string, Goal[]>;
  private readonly fits = new Map<string, { misfit: number; isWorthSharing: boolean }>();

  constructor(
    private readonly open: readonly Goal[],
    private readonly chosen: Candidate[],
    private readonly tests: readonly Trace[],
  ) {
    const index = (keysOf: (goal: Goal) => string[]): Map<string, Goal[]> => {
      const pairs = open.flatMap((goal) => [...new Set(keysOf(goal))].map((key) => ({ key, goal })));
      return new Map([...groupBy(pairs, ({ key }) => key)].map(([key, same]) => [key, same.map(({ goal }) => goal)]));
    };
    this.supporters = index(({ candidates }) => candidates.map(({ key }) => key));
    this.bySite = index(({ candidates, problem }) => [
      ...(problem?.actionLines ?? []),
      ...candidates.map(({ site }) => site),
    ]);
  }

  run(): void {
    const kept = this.chosen.length;
    // An edit in a helper goes first, if most of the goals that it would solve prefer it.
    for (const [, same] of groupBy(this.open, (goal) => this.best(goal, true)?.key)) {
      const first = same.find(({ edit }) => !edit);
      const candidate = first && this.best(first, true);
      if (candidate?.isOptional && 2 * same.length >= this.supporters.get(candidate.key)!.length)
        this.assign(candidate);
    }
    for (const goal of this.open) {
      const candidate = !goal.edit && this.best(goal, false);
      if (candidate) this.assign(candidate);
      // A new edit that is in the way may solve this goal too.
      const isInTheWay = (other: Candidate): boolean =>
        goal.candidates.some((own) => !own.isOptional && own.repair() && conflict(own.repair()!, other.repair()!));
      goal.edit ??= this.chosen.slice(kept).find(isInTheWay);
    }
  }

  private assign(candidate: Candidate): void {
    if (!this.chosen.some(({ key }) => key === candidate.key)) this.chosen.push(candidate);
    for (const goal of [...this.supporters.get(candidate.key)!, ...this.peersOf(candidate)])
      goal.edit ??= goal.candidates.find(({ key }) => key === candidate.key) ?? candidate;
  }

  /** The goals that have the same cause, and whose tests would run this edit, as the rows of a `test.each` do. */
  private peersOf(candidate: Candidate): Goal[] {
    const isSameKind = (goal: Goal): boolean =>
      this.supporters.get(candidate.key)!.some((one) => ruleOf(one) === ruleOf(goal));
    return (this.bySite.get(candidate.site) ?? []).filter(
      (goal) => isSameKind(goal) && passesThrough(goal.trace, candidate),
    );
  }

  private best(goal: Goal, prefersHelpers: boolean): Candidate | undefined {
    const scored = goal.candidates.map((candidate, at) => {
      const { misfit, isWorthSharing } = this.fitOf(candidate);
      const { isOptional, lastResort, kind, statement, keepsChecks } = candidate;
      const isShared = isOptional && isWorthSharing && prefersHelpers;
      const warnings = goal.rejections.filter(({ avoid, candidate: earlier }) =>
        avoid === 'kind'
          ? earlier.kind === kind && kind !== 'other'
          : avoid === 'early wait' &&
            (earlier.statement === statement || (keepsChecks !== 'yes' && earlier.keepsChecks !== 'yes')),
      );
      const tier = lastResort ? 1 + LAST_RESORTS.indexOf(lastResort) : 0;
      const score = [
        misfit,
        Number(isOptional && !isShared),
        warnings.length + Number(keepsChecks === 'no'),
        tier,
        Number(!isShared),
        at,
      ];
      // Once a flush helper has been mended, its calls are how the project waits, and they stay.
      const isNeedless = this.chosen.some(({ mendsFlush, site }) => mendsFlush && site === candidate.replacesFlush);
      return { candidate, score, isAllowed: (!isOptional || isWorthSharing) && !isNeedless };
    });
    const isFree = (candidate: Candidate): boolean => {
      const repair = candidate.repair();
      return (
        repair !== undefined &&
        !this.chosen.some((other) => other.key !== candidate.key && conflict(repair, other.repair()!))
      );
    };
    return scored
      .sort((a, b) => compareScores(a.score, b.score))
      .find(({ candidate, isAllowed }) => isAllowed && isFree(candidate))?.candidate;
  }

  /** `misfit` is the share of the tests that run an edit for which it is likely to be wrong. */
  private fitOf(candidate: Candidate): { misfit: number; isWorthSharing: boolean } {
    const { key, holdsIn, isOptional } = candidate;
    if (!this.fits.has(`${isOptional} ${key}`)) {
      const supporters = this.supporters.get(key)!;
      const helped = new Set(supporters.map(({ trace }) => trace));
      const through = this.tests.filter((trace) => passesThrough(trace, candidate));
      const unhelped = new Set(this.peersOf(candidate).map(({ trace }) => trace));
      const misfits = through.filter(
        (trace) => !helped.has(trace) && (unhelped.has(trace) || holdsIn?.(trace) === false),
      );
      const places = new Set(supporters.map(({ problem }) => problem?.ids[0])).size;
      const isWorthSharing =
        isOptional &&
        misfits.length === 0 &&
        places > 1 &&
        through.length <= 2 * helped.size &&
        (candidate.repair()?.edits.length ?? Infinity) <= CHANGES_PER_TEST * (places + 1);
      this.fits.set(`${isOptional} ${key}`, { misfit: misfits.length / (through.length || 1), isWorthSharing });
    }
    return this.fits.get(`${isOptional} ${key}`)!;
  }
}

const ruleOf = ({ problem }: Goal): string | undefined => problem?.ids[0]!.split(' ', 1)[0];

/** Sets `edit` on each open goal that has one left to try. `kept` are the edits that stay, and `tests` all the runs. */
export function chooseEdits(open: readonly Goal[], kept: readonly Candidate[], tests: readonly Trace[]): void {
  new Chooser(open, [...kept], tests).run();
  mergeActs(open.filter(({ edit }) => !kept.some(({ key }) => key === edit?.key)));
}
