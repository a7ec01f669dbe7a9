import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { isSameEdit, overlap, type Repair } from './edits';

/** Something to repair in one test. */
export interface Goal {
  /** The test's ordinary run. */
  trace: Trace;
  /** Absent when it is a failure. */
  finding?: Finding;
  /** The schedule that exposes it. */
  schedule?: string;
  candidates: Repair[];
  /** The candidate that has held up. */
  repair?: Repair;
  /** Another goal's repair has done away with it too. */
  isGone?: boolean;
  /** Why the last one that was tried did not. */
  objection?: string;
}

/** Runs the tests with these repairs, each under its schedule if it has one. Gives the traces by id. */
type RunWith = (repairs: Repair[], schedules: Record<string, string>) => Promise<Map<string, Trace>>;

const SLOW = 'slow 2x; stall 8ms after each commit';
/** Each trial runs the user's tests again, so only the best few candidates for a finding are tried. */
const TRIAL_RUNS = 4;
/** From this final run on, a failing edit takes all the edits for its test file with it. */
const FINAL_RUNS = 2;

const idOf = ({ trace }: Goal): string => trace.story.id;

/** An earlier test's work lands by chance, and a slow schedule makes any wait slow. */
const ownKeys = ({ findings }: Trace): (string | undefined)[] =>
  findings.filter(({ blame, rule }) => !blame && rule !== 'slow-wait').map(({ key }) => key);

/** What is wrong with a test now that was not before. */
function harmTo(before: Trace, after: Trace | undefined, mustPass: boolean): string | undefined {
  if (!after) return 'the test did not run with the edit';
  if (after.status !== 'passed' && (mustPass || before.status === 'passed')) return 'the test failed with the edit';
  if (after.unobserved.length > before.unobserved.length) return 'the test could not be observed with the edit';
  const old = new Set(ownKeys(before));
  const fresh = ownKeys(after).find((key) => !old.has(key));
  return fresh && `the edit caused a new ${fresh.split(' ', 1)[0]} finding`;
}

/** Two findings of one name are numbered, so it is their count that has to fall. */
const stem = (key = ''): string => key.replace(/ #\d+$/, '');

const isNamesake = (a: Goal, b: Goal): boolean => idOf(a) === idOf(b) && stem(a.finding?.key) === stem(b.finding?.key);

const countIn = ({ findings }: Trace, { finding }: Goal): number =>
  findings.filter(({ key, blame }) => !blame && stem(key) === stem(finding?.key)).length;

function remains(goal: Goal, peers: readonly Goal[], after: Trace): boolean {
  const meant = peers.filter((peer) => isNamesake(peer, goal)).length;
  return goal.finding !== undefined && countIn(after, goal) > countIn(goal.trace, goal) - meant;
}

/** Tries the goals' candidates, many in each run, and leaves `repair` on the goals for which one has held up. */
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
    for (let round = 1; this.held.length > 0; round++) {
      const fallen = await this.final();
      if (fallen.length === 0) return;
      // Giving up one edit in each run could take as many runs as there are edits.
      const files = new Set(round < FINAL_RUNS ? [] : fallen.map(({ trace }) => trace.story.title));
      for (const goal of this.held)
        if (files.has(goal.trace.story.title))
          this.drop(goal, 'other edits in the same file kept failing the final check');
    }
    for (const goal of this.goals) goal.isGone = false;
  }

  private get held(): Goal[] {
    return this.goals.filter(({ repair }) => repair);
  }

  private drop(goal: Goal, objection: string): void {
    Object.assign(goal, { repair: undefined, objection });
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
      const rival = this.held.find(clashes);
      // The other edit may repair this too.
      goal.repair =
        rival && idOf(rival) !== idOf(goal) && !goal.objection
          ? rival.repair
          : rival
            ? undefined
            : goal.candidates.shift();
      if (goal.repair) chosen.push(goal);
      else if (!chosen.includes(rival!)) goal.candidates.shift();
      if (!goal.repair) goal.objection = 'another edit changes the same lines';
    }
    return chosen;
  }

  private async runHeld(schedules: Record<string, string>): Promise<Map<string, Trace>> {
    return this.runWith([...new Set(this.held.map(({ repair }) => repair!))], schedules);
  }

  /** The goals among these to give up, each with the reason. */
  private objections(suspects: readonly Goal[], after: Map<string, Trace>, isLast: boolean): Map<Goal, string> {
    const found = new Map<Goal, string>();
    const { held } = this;
    for (const [id, before] of this.before) {
      const peers = held.filter((goal) => idOf(goal) === id);
      const own = suspects.filter((goal) => idOf(goal) === id);
      const harm = harmTo(before, after.get(id), peers.length > 0);
      // An edit for a mere warning goes first, so that it does not take an error's with it.
      const mild = own.filter(({ finding }) => finding?.severity === 'warn');
      for (const goal of harm ? own : []) found.set(goal, harm!);
      if (harm && mild.length > 0 && !isLast)
        for (const goal of own) if (!mild.includes(goal)) goal.candidates.unshift(goal.repair!);
      for (const goal of harm ? [] : own)
        if (remains(goal, peers, after.get(id)!)) found.set(goal, 'the edit did not remove the finding');
      if (!harm || own.length > 0) continue;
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
      const exposing = this.held.find((other) => idOf(other) === idOf(goal) && other.schedule)?.schedule;
      schedules[idOf(goal)] = exposing ?? `v2; ${SLOW}`;
    }
    const after = await this.runHeld(schedules);
    for (const [goal, objection] of this.objections(chosen, after, false)) this.drop(goal, objection);
    return true;
  }

  /** A test that no edit is known to reach, which fails twice with the edits and passes without them. */
  private async brokenFarAway(after: Map<string, Trace>): Promise<Trace | undefined> {
    const passesIn = (run: Map<string, Trace>, { story }: Trace): boolean => run.get(story.id)?.status === 'passed';
    const broken = [...this.before.values()].filter((one) => one.status === 'passed' && !passesIn(after, one));
    if (broken.length === 0) return undefined;
    const [without, again] = [await this.runWith([], {}), await this.runHeld({})];
    return broken.find((one) => passesIn(without, one) && !passesIn(again, one));
  }

  /** Runs all that has held up together: with no schedule or, where a race's was the only one so far, a slow one. */
  private async final(): Promise<Goal[]> {
    const raced = this.held.filter(({ schedule }) => schedule).map((goal) => [idOf(goal), `v2; ${SLOW}`]);
    const after = await this.runHeld(Object.fromEntries(raced));
    const objections = this.objections(this.held, after, true);
    const far = objections.size === 0 && (await this.brokenFarAway(after));
    for (const goal of far ? this.held : [])
      objections.set(goal, `the edits together broke "${far && far.story.name}"`);
    for (const [goal, objection] of objections) this.drop(goal, objection);
    const repaired = new Set(this.held.map(idOf));
    const open = this.goals.filter(({ finding, repair }) => finding && !finding.blame && !repair);
    for (const goal of open) {
      const nth = open.filter((other) => isNamesake(other, goal)).indexOf(goal);
      goal.isGone = repaired.has(idOf(goal)) && nth >= countIn(after.get(idOf(goal))!, goal);
    }
    return [...objections.keys()];
  }
}
