import { resolve } from 'node:path';
import { groupBy } from '../../diagnose/analysis/trace-index';
import { OutOfTime, type RunContext } from '../../hunt/runs';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import type { RunProblem } from '../user-command/command-run';
import type { TestCommand } from '../user-command/test-command';

interface Request extends RunContext {
  story: Story;
  schedule: string | undefined;
  done(trace: Trace): void;
  fail(error: unknown): void;
}

interface Limits {
  /** For one run of the command. */
  timeout: number;
  /** No search goes on after this time. */
  deadline: number;
  /** How long one file took in the first run. */
  timePerFile: number;
}

/** A file with a race takes about this many runs, and the budget should see the likeliest files through. */
const RUNS_PER_RACE = 10;

/** Of the requests for one file, those that can share a run. */
function sharing(requests: Request[]): Request[] {
  const plain = requests.filter(({ schedule }) => schedule === undefined);
  const shared = requests.filter(({ isAlone }) => !isAlone);
  // A test that has to run alone waits until the others do too, or are done, so that it holds none of them up.
  if (shared.length > 0) return shared;
  return plain.length > 0 ? plain : requests.slice(0, 1);
}

/** Runs the command whenever every search that is still going on has asked for a run, on the files that they are in. */
export class Rounds {
  /** The first problem that each file, or the command itself, had in any run. */
  readonly problems = new Map<string, RunProblem>();
  /** See `RunOptions.isTainted`. */
  readonly tainted = new WeakSet<Trace>();
  private readonly requests = new Map<string, Request>();
  private searching: number;

  /** `stories` are in the order in which they get the budget. */
  constructor(
    private readonly command: Pick<TestCommand, 'run'>,
    private readonly stories: readonly Story[],
    private readonly limits: Limits,
  ) {
    this.searching = stories.length;
  }

  ask(story: Story, schedule: string | undefined, context: RunContext): Promise<Trace> {
    return new Promise((done, fail) => {
      this.requests.set(story.id, { ...context, story, schedule, done, fail });
      void this.runIfReady();
    });
  }

  leave(): void {
    this.searching--;
    void this.runIfReady();
  }

  private choose(): Request[] {
    const { deadline, timePerFile } = this.limits;
    const waiting = this.stories.flatMap(({ id }) => this.requests.get(id) ?? []);
    const files = [...groupBy(waiting, ({ story }) => story.title).values()];
    const affordable = Math.max(1, Math.floor((deadline - performance.now()) / (RUNS_PER_RACE * timePerFile)));
    return files.slice(0, affordable).flatMap(sharing);
  }

  private async runIfReady(): Promise<void> {
    if (this.requests.size === 0 || this.requests.size < this.searching) return;
    const isLate = performance.now() >= this.limits.deadline;
    const refused = [...this.requests.values()].filter(({ stage }) => isLate && stage === 'planned');
    const requests = refused.length > 0 ? refused : this.choose();
    for (const { story } of requests) this.requests.delete(story.id);
    try {
      if (refused.length > 0) throw new OutOfTime();
      await this.run(requests);
    } catch (error) {
      for (const { fail } of requests) fail(error);
    }
  }

  private async run(requests: Request[]): Promise<void> {
    const schedules = Object.fromEntries(
      requests.flatMap(({ story, schedule }) => (schedule ? [[story.id, schedule]] : [])),
    );
    const files = [...new Set(requests.map(({ story }) => resolve(story.title)))];
    const { traces, problems, logs } = await this.command.run({ schedules, files, timeout: this.limits.timeout });
    for (const { name, text } of problems)
      if (!this.problems.has(name))
        this.problems.set(name, { name, text: `Under a schedule: ${text}`, hasFailed: false });
    const failed = [...traces.values()].filter(({ story, status }) => status === 'failed' && schedules[story.id]);
    const names = logs.map(({ tests = [] }) => tests.map(({ story }) => story.name));
    const isBefore = ({ story: other }: Trace, { title, name }: Story): boolean =>
      other.title === title && names.some((all) => all.slice(0, Math.max(0, all.indexOf(name))).includes(other.name));
    for (const { story, done, fail } of requests) {
      const trace = traces.get(story.id);
      if (trace && failed.some((other) => isBefore(other, story))) this.tainted.add(trace);
      if (trace) done(trace);
      else fail(new Error('The test did not run to its end.'));
    }
  }
}
