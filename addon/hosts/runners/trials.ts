// The trials that `act-timeline failures` has given to the tests of one file. A test runs once for each of its trials.
import { join } from 'node:path';
import { writeWhole } from '../../store/write-whole';
import type { Trace } from '../../trace/trace';
import type { Trial } from '../../trace/trial';

/** Set by `act-timeline failures`: to nothing while it lists the work, and then to the folder for the trials' results. */
export const SWEEP = 'ACT_TIMELINE_SWEEP';

/** Each test gets a list of these, as JSON, in place of a schedule. The result is written to `<id>.json`. */
export type GivenTrial = Trial & { id: number };

export interface StoredTrial {
  /** The absolute folder that the trace's paths are relative to. */
  folder: string;
  /** No other trial had run in the test's file, so none has left anything behind. */
  isFirst: boolean;
  trace: Trace;
}

export class Trials {
  private readonly left = new Map<object, GivenTrial[]>();
  private current?: GivenTrial;
  private count = 0;

  constructor(
    private readonly folder: string,
    private readonly project: string,
    private readonly givenTo: (test: object) => string | undefined,
  ) {}

  get hasRun(): boolean {
    return this.count > 0;
  }

  /** How often the test has to run. */
  timesOf(test: object): number {
    this.left.set(test, JSON.parse(this.givenTo(test) ?? '[]') as GivenTrial[]);
    return this.left.get(test)!.length;
  }

  next(test: object): GivenTrial | undefined {
    return (this.current = this.left.get(test)?.shift());
  }

  store(trace: Trace): void {
    const result: StoredTrial = { folder: this.project, isFirst: this.count++ === 0, trace };
    if (this.current) writeWhole(join(this.folder, `${this.current.id}.json`), JSON.stringify(result));
  }
}
