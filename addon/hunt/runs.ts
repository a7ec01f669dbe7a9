import { formatSchedule, type Schedule } from '../trace/schedule';
import type { Trace } from '../trace/trace';
import { plainFailure } from './failure';
import type { PlainRuns } from './outcome';

export type Stage = 'recording' | 'planned' | 'shrinking' | 'confirming';

export interface RunContext {
  stage: Stage;
  /** No other test of the same file may have a schedule in this run, as in a replay. */
  isAlone?: boolean;
}

/** Runs the story afresh, under this schedule if given. Rejects when the story hangs or its page is lost. */
export type RunStory = (schedule?: string, context?: RunContext) => Promise<Trace | 'disabled'>;

/** A `RunStory` rejects with this if the time ran out before a planned run could begin. */
export class OutOfTime extends Error {}

export interface RunOptions {
  /** Rejects the search with its reason. */
  signal?: AbortSignal;
  onRun?(stage: Stage, runs: number): void;
  /** Whether an earlier test of the same file failed under its schedule in this run, which can fail later tests too. */
  isTainted?(trace: Trace): boolean;
}

/** Runs one story, and keeps count. */
export class Runs {
  /** The runs that were not for narrowing down or confirming a race, and the runs that hung or crashed. */
  readonly tally = { runs: 0, lost: 0 };
  readonly plain: PlainRuns = { failed: 0, runs: 0 };

  constructor(
    private readonly runStory: RunStory,
    private readonly options: RunOptions,
  ) {}

  async result(context: RunContext, schedule?: Schedule): Promise<Trace | 'disabled' | Error> {
    const { options, tally, plain } = this;
    const isCounted = context.stage === 'recording' || context.stage === 'planned';
    options.signal?.throwIfAborted();
    options.onRun?.(context.stage, tally.runs + Number(isCounted));
    try {
      const trace = await this.runStory(schedule && formatSchedule(schedule), context);
      if (isCounted) tally.runs += 1;
      if (schedule || trace === 'disabled' || options.isTainted?.(trace)) return trace;
      plain.runs += 1;
      if (plainFailure(trace) !== undefined) plain.failed += 1;
      return trace;
    } catch (error) {
      options.signal?.throwIfAborted();
      if (error instanceof OutOfTime) return error;
      if (isCounted) tally.runs += 1;
      tally.lost += 1;
      return error instanceof Error ? error : new Error(String(error));
    }
  }

  /** A run that hung or crashed proves nothing, so it is made once more. */
  async trace(context: RunContext, schedule?: Schedule): Promise<Trace | undefined> {
    for (let turn = 0; turn < 2; turn++) {
      const result = await this.result(context, schedule);
      if (result !== 'disabled' && !(result instanceof Error)) return result;
    }
    return undefined;
  }
}
