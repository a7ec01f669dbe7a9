import { formatChange, formatSchedule, type Schedule } from '../trace/schedule';
import type { Trace } from '../trace/trace';
import { newFailure, plainFailure, type Failure } from './failure';
import { graphOf } from './graph';
import { leftOutOf } from './left-out';
import { plan } from './plan';
import { identity, randomSchedules, seededRandom } from './random';
import { remedy } from './remedy';
import { sentence } from './sentence';
import { shrink, type FailingRun } from './shrink';

/** Runs the story afresh, under this schedule if given. Rejects when the story hangs or its page is lost. */
export type RunStory = (schedule?: string) => Promise<Trace | 'disabled'>;

export type Stage = 'recording' | 'planned' | 'random' | 'shrinking' | 'confirming';

export interface SearchOptions {
  /** The most runs to search with, the ordinary one included. Shrinking and confirming come on top. */
  runs: number;
  seed: number;
  /** The most runs in all, where each is costly. Shrinking ends in time for the replays that confirm a race. */
  total?: number;
  /** Rejects the search with its reason. */
  signal?: AbortSignal;
  /** Asked before each schedule of the search. */
  hasTime?(stage: 'planned' | 'random'): boolean;
  onRun?(stage: Stage, runs: number): void;
}

export interface Race {
  error: string;
  schedule: string;
  sentence: string;
  /** What to wait for instead. */
  advice: string;
  passing: Trace;
  failing: Trace;
}

/** `leftOut` goes with a hunt that found nothing: what it did not try or would not report, each with the reason. */
export type Outcome = { runs: number; lost: number; leftOut?: string[] } & (
  | { type: 'race'; race: Race }
  | { type: 'passed' }
  | { type: 'broken'; error: string }
  | { type: 'skipped' | 'unfinished'; reason: string }
);

/** A trade-off between time and coverage. The likeliest schedules come first, and `--runs` allows more. */
export const DEFAULT_RUNS = 20;
/** Any fixed number will do: it makes two hunts try the same random schedules. */
export const DEFAULT_SEED = 1;
export const OUT_OF_TIME = 'the time budget ran out';
/** A race is reported only after it has failed this many replays in a row. */
const CONFIRMATIONS = 3;

/** Looks for a schedule under which a story fails, and stops at the first that it can confirm. */
export async function search(runStory: RunStory, options: SearchOptions): Promise<Outcome> {
  const tally = { runs: 0, lost: 0 };
  /** How many runs are left before those that confirm. */
  let spare = (options.total ?? Infinity) - CONFIRMATIONS - 1;

  async function run(stage: Stage, schedule?: Schedule): Promise<Trace | 'disabled' | Error> {
    options.signal?.throwIfAborted();
    if (stage !== 'shrinking' && stage !== 'confirming') tally.runs += 1;
    spare -= 1;
    options.onRun?.(stage, tally.runs);
    try {
      return await runStory(schedule && formatSchedule(schedule));
    } catch (error) {
      options.signal?.throwIfAborted();
      tally.lost += 1;
      return error instanceof Error ? error : new Error(String(error));
    }
  }

  async function traceOf(stage: Stage, schedule?: Schedule): Promise<Trace | undefined> {
    const result = await run(stage, schedule);
    return result === 'disabled' || result instanceof Error ? undefined : result;
  }

  /** A run that hung or crashed proves nothing, so it is retried rather than losing a race that was found. */
  const traceOrAgain = async (stage: Stage, schedule?: Schedule): Promise<Trace | undefined> =>
    (await traceOf(stage, schedule)) ?? traceOf(stage, schedule);

  async function confirm(found: FailingRun, { kind }: Failure, ordinary: Trace): Promise<Race | undefined> {
    const failsAlike = (stage: Stage) => async (schedule: Schedule) => {
      const trace = await traceOrAgain(stage, schedule);
      return trace?.scheduled?.events.length && newFailure(trace, ordinary)?.kind === kind ? trace : undefined;
    };
    const { schedule } = await shrink(found, async (shorter) =>
      spare > 0 ? failsAlike('shrinking')(shorter) : undefined,
    );
    let failing = found.trace;
    for (let replay = 0; replay < CONFIRMATIONS; replay += 1) {
      const trace = await failsAlike('confirming')(schedule);
      if (!trace) return undefined;
      failing = trace;
    }
    return {
      error: newFailure(failing, ordinary)!.message,
      schedule: formatSchedule(schedule),
      sentence: sentence({ schedule, trace: failing }, ordinary),
      advice: remedy(failing, ordinary, schedule, kind),
      passing: ordinary,
      failing,
    };
  }

  let ordinary = await run('recording');
  if (ordinary instanceof Error) ordinary = await run('recording');
  if (ordinary instanceof Error) return { ...tally, type: 'broken', error: ordinary.message };
  if (ordinary === 'disabled') return { ...tally, type: 'skipped', reason: 'it sets actTimeline.disable' };
  const error = plainFailure(ordinary);
  if (error !== undefined) return { ...tally, type: 'broken', error };

  const graph = graphOf(ordinary);
  const planned = plan(graph);
  const random = seededRandom(`${options.seed} ${ordinary.story.id}`);
  const hasWork = planned.length + graph.responses.length + graph.timers.length > 0;
  const stages = [
    ['planned', planned],
    ['random', hasWork && !ordinary.fakeTimers ? randomSchedules(graph, planned, random) : []],
  ] as const;

  let offered = 0;
  let completed = 0;
  let untried = planned.length;
  let unconfirmed: Failure | undefined;
  /** The changes that did nothing even alone, and the schedules that have been tried, each without those. */
  const idle = new Set<string>();
  const tried = new Set(['']);
  for (const [stage, schedules] of stages) {
    for (const schedule of schedules) {
      offered += 1;
      if (tally.runs >= options.runs || spare <= 0) break;
      if (stage === 'planned') untried -= 1;
      const effective = identity(schedule.filter((change) => !idle.has(formatChange(change))));
      if (tried.has(effective)) continue;
      tried.add(effective);
      if (options.hasTime?.(stage) === false) {
        if (stage === 'random') break;
        return { ...tally, type: 'unfinished', reason: OUT_OF_TIME };
      }
      const trace = await traceOf(stage, schedule);
      if (trace) completed += 1;
      if (schedule.length === 1 && trace?.scheduled?.events.length === 0) idle.add(formatChange(schedule[0]!));
      const failure = trace && newFailure(trace, ordinary);
      if (!failure) continue;
      const race = await confirm({ schedule, trace }, failure, ordinary);
      // A story may fail by now whatever the schedule, as when an earlier run has changed its server's data.
      const control = await traceOrAgain('confirming');
      const broken = control && plainFailure(control);
      if (broken !== undefined) return { ...tally, type: 'broken', error: broken };
      if (race && control && newFailure(control, ordinary)?.kind !== failure.kind)
        return { ...tally, type: 'race', race };
      unconfirmed = failure;
    }
  }

  const unfinished = (reason: string): Outcome => ({ ...tally, type: 'unfinished', reason });
  const [blindSpot] = ordinary.unobserved;
  if (blindSpot) return unfinished(`${blindSpot.reason} ${blindSpot.fix}`);
  if (unconfirmed)
    return unfinished(`it failed, but replaying the schedule did not confirm a race: ${unconfirmed.message}`);
  const reasons = leftOutOf(ordinary);
  if (untried > 0)
    reasons.push(`${untried} of ${planned.length} planned schedules, because the limit on runs was reached`);
  const searched = { ...tally, ...(reasons.length > 0 && { leftOut: reasons }) };
  if (offered === 0)
    return { ...searched, type: 'skipped', reason: 'it has no async work whose timing can be changed' };
  if (completed === 0 && tally.lost > 0) return unfinished('every run under a schedule hung or crashed');
  return { ...searched, type: 'passed' };
}
