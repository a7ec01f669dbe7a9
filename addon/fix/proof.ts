import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { isSameEdit, overlap, type Repair } from './edits';

/** A finding, a failure or a race to fix in one test. */
export interface Goal {
  /** The test's ordinary run. */
  trace: Trace;
  /** Absent when it is a failure. */
  finding?: Finding;
  /** The schedule that exposes it. */
  schedule?: string;
  candidates: Repair[];
  /** The candidate that has passed every run so far. */
  repair?: Repair;
  /** The repair of another goal has fixed this one too. */
  isGone?: boolean;
  /** Why the last candidate was rejected. It completes a sentence that ends in "because". */
  whyRejected?: string;
}

/** Runs the tests with these repairs, each under its schedule if it has one. Gives the traces by id. */
type RunWith = (repairs: Repair[], schedules: Record<string, string>) => Promise<Map<string, Trace>>;

const SLOW = 'slow 2x; stall 8ms after each commit';
/** Each trial runs the user's tests again, so only the best few candidates for a finding are tried. */
const TRIAL_RUNS = 4;
/** From this final run on, a failing edit takes all the edits for its test file with it. */
const FINAL_RUNS = 2;

const idOf = ({ trace }: Goal): string => trace.story.id;

/**
 * Ignores findings that blame an earlier test, which come by chance, and `slow-wait`, which the slow schedule causes.
 */
const ownKeys = ({ findings }: Trace): (string | undefined)[] =>
  findings.filter(({ blame, rule }) => !blame && rule !== 'slow-wait').map(({ key }) => key);

/** What is wrong with a test now that was not before. */
function regressionIn(before: Trace, after: Trace | undefined, mustPass: boolean): string | undefined {
  if (!after) return 'the test did not run with the edit';
  if (after.status !== 'passed' && (mustPass || before.status === 'passed')) return 'the test failed with the edit';
  if (after.unobserved.length > before.unobserved.length) return 'the test could not be observed with the edit';
  const old = new Set(ownKeys(before));
  const fresh = ownKeys(after).find((key) => !old.has(key));
  return fresh && `the edit caused a new ${fresh.split(' ', 1)[0]} finding`;
}

/** Findings with the same key are numbered, so a fix shows as a lower count, not as a missing key. */
const stem = (key = ''): string => key.replace(/ #\d+$/, '');

const hasSameKey = (a: Goal, b: Goal): boolean => idOf(a) === idOf(b) && stem(a.finding?.key) === stem(b.finding?.key);

const countIn = ({ findings }: Trace, { finding }: Goal): number =>
  findings.filter(({ key, blame }) => !blame && stem(key) === stem(finding?.key)).length;

function remains(goal: Goal, peers: readonly Goal[], after: Trace): boolean {
  const targeted = peers.filter((peer) => hasSameKey(peer, goal)).length;
  return goal.finding !== undefined && countIn(after, goal) > countIn(goal.trace, goal) - targeted;
}

/** Runs the tests with the goals' candidates, many at a time, and sets `repair` on each goal whose candidate works. */
export class Proof {
  constructor(
    private readonly goals: readonly Goal[],
    /** Every test's ordinary run. */
    private readonly before: ReadonlyMap<string, Trace>,
    private readonly runWith: RunWith,
    /** Whether a repair changes code that this test's file has or imports. */
    private readonly reaches: (repair: Repair, test: Trace) => boolean = () => false,
  ) {}

  async run(): Promise<void> {
    for (let round = 0; round < TRIAL_RUNS; round++) if (!(await this.trial())) break;
    for (let round = 1; this.kept.length > 0; round++) {
      const rejected = await this.final();
      if (rejected.length === 0) return;
      // Edits that fail are dropped, and the rest run again. One at a time, that could take a run for each edit.
      const files = new Set(round < FINAL_RUNS ? [] : rejected.map(({ trace }) => trace.story.title));
      for (const goal of this.kept)
        if (files.has(goal.trace.story.title))
          this.drop(goal, 'other edits in the same file kept failing the final check');
    }
    for (const goal of this.goals) goal.isGone = false;
  }

  private get kept(): Goal[] {
    return this.goals.filter(({ repair }) => repair);
  }

  private drop(goal: Goal, whyRejected: string): void {
    Object.assign(goal, { repair: undefined, whyRejected });
  }

  /** Gives each open goal its next candidate, unless another edit is in the way. */
  private choose(): Goal[] {
    const chosen: Goal[] = [];
    for (const goal of this.goals.filter(({ repair, candidates }) => !repair && candidates.length > 0)) {
      const clashes = (other: Goal): boolean =>
        other.repair!.edits.some((theirs) =>
          goal.candidates[0]!.edits.some(
            // Each test would add its own wait to a hook that they share.
            (own) =>
              overlap(own, theirs) ||
              (idOf(other) !== idOf(goal) &&
                own.file === theirs.file &&
                own.start === theirs.start &&
                own.text.includes('await ') &&
                theirs.text.includes('await ') &&
                !isSameEdit(own, theirs)),
          ),
        );
      const conflicting = this.kept.find(clashes);
      // The other edit may repair this too.
      goal.repair =
        conflicting && idOf(conflicting) !== idOf(goal) && !goal.whyRejected
          ? conflicting.repair
          : conflicting
            ? undefined
            : goal.candidates.shift();
      if (goal.repair) chosen.push(goal);
      else if (!chosen.includes(conflicting!)) goal.candidates.shift();
      if (!goal.repair) goal.whyRejected = 'another edit changes the same lines';
    }
    return chosen;
  }

  private async runKept(schedules: Record<string, string>): Promise<Map<string, Trace>> {
    return this.runWith([...new Set(this.kept.map(({ repair }) => repair!))], schedules);
  }

  /** The goals among `suspects` whose repair has to be dropped, each with the reason. */
  private rejections(suspects: readonly Goal[], after: Map<string, Trace>, isLast: boolean): Map<Goal, string> {
    const found = new Map<Goal, string>();
    const { kept } = this;
    for (const [id, before] of this.before) {
      const peers = kept.filter((goal) => idOf(goal) === id);
      const own = suspects.filter((goal) => idOf(goal) === id);
      const regression = regressionIn(before, after.get(id), peers.length > 0);
      // If the edit for a warning may be what broke the test, the edits for its errors get another try without it.
      const warnings = own.filter(({ finding }) => finding?.severity === 'warn');
      for (const goal of regression ? own : []) found.set(goal, regression!);
      if (regression && warnings.length > 0 && !isLast)
        for (const goal of own) if (!warnings.includes(goal)) goal.candidates.unshift(goal.repair!);
      for (const goal of regression ? [] : own)
        if (remains(goal, peers, after.get(id)!)) found.set(goal, 'the edit did not remove the finding');
      if (!regression || own.length > 0) continue;
      const near = suspects.filter(
        ({ trace, repair }) => trace.story.title === before.story.title || this.reaches(repair!, before),
      );
      const shared = near.filter((goal) => this.touches(goal, before));
      for (const goal of shared.length > 0 || !isLast ? shared : near)
        found.set(goal, `the edit broke "${before.story.name}"`);
    }
    return found;
  }

  /** Whether a repair edits a line that this other test runs too. */
  private touches({ repair }: Goal, { events }: Trace): boolean {
    const sources = events.flatMap((event) => (event.kind === 'step' ? [event.source, event.calledFrom] : []));
    return repair!.edits.some(({ file, start }) => {
      const line = file.text.slice(0, start).split('\n').length;
      return sources.some((source) => source?.file === file.name && Math.abs(source.line - line) <= 1);
    });
  }

  private async trial(): Promise<boolean> {
    const chosen = this.choose();
    if (chosen.length === 0) return false;
    const schedules: Record<string, string> = {};
    for (const goal of chosen) {
      const exposing = this.kept.find((other) => idOf(other) === idOf(goal) && other.schedule)?.schedule;
      schedules[idOf(goal)] = exposing ?? `v2; ${SLOW}`;
    }
    const after = await this.runKept(schedules);
    for (const [goal, whyRejected] of this.rejections(chosen, after, false)) this.drop(goal, whyRejected);
    return true;
  }

  /** Finds a test that no edit is known to affect, but that fails twice with the edits and passes without them. */
  private async findUnrelatedBreakage(after: Map<string, Trace>): Promise<Trace | undefined> {
    const passesIn = (run: Map<string, Trace>, { story }: Trace): boolean => run.get(story.id)?.status === 'passed';
    const broken = [...this.before.values()].filter((one) => one.status === 'passed' && !passesIn(after, one));
    if (broken.length === 0) return undefined;
    const [without, again] = [await this.runWith([], {}), await this.runKept({})];
    return broken.find((one) => passesIn(without, one) && !passesIn(again, one));
  }

  /**
   * Runs all kept edits together with normal timing. A race's test, which has not had the slow schedule yet, gets it
   * now.
   */
  private async final(): Promise<Goal[]> {
    const raced = this.kept.filter(({ schedule }) => schedule).map((goal) => [idOf(goal), `v2; ${SLOW}`]);
    const after = await this.runKept(Object.fromEntries(raced));
    const rejections = this.rejections(this.kept, after, true);
    const unrelated = rejections.size === 0 && (await this.findUnrelatedBreakage(after));
    for (const goal of unrelated ? this.kept : [])
      rejections.set(goal, `the edits together broke "${unrelated && unrelated.story.name}"`);
    for (const [goal, whyRejected] of rejections) this.drop(goal, whyRejected);
    const repaired = new Set(this.kept.map(idOf));
    const open = this.goals.filter(({ finding, repair }) => finding && !finding.blame && !repair);
    for (const goal of open) {
      const nth = open.filter((other) => hasSameKey(other, goal)).indexOf(goal);
      goal.isGone = repaired.has(idOf(goal)) && nth >= countIn(after.get(idOf(goal))!, goal);
    }
    return [...rejections.keys()];
  }
}
