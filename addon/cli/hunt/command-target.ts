import { counted } from '../../hunt/progress';
import { DEFAULT_RUNS, type Outcome, type RunStory } from '../../hunt/search';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import type { RunProblem } from '../user-command/command-run';
import { TestCommand } from '../user-command/test-command';
import { errorOf } from '../report/summarize';
import type { HuntOptions } from './options';
import { selectStories } from './stories';
import type { Target } from './target';

interface RunRequest {
  schedule: string | undefined;
  done(trace: Trace): void;
  fail(error: unknown): void;
}

/** Runs the command whenever every search that is still going on has asked for a run, so that they all share it. */
class Rounds {
  /** The first problem that each file, or the command itself, had in any run. */
  readonly problems = new Map<string, RunProblem>();
  private readonly requests = new Map<string, RunRequest>();

  constructor(
    private readonly command: TestCommand,
    private readonly timeout: number,
    private searching: number,
  ) {}

  ask(id: string, schedule: string | undefined): Promise<Trace> {
    return new Promise((done, fail) => {
      this.requests.set(id, { schedule, done, fail });
      void this.runIfReady();
    });
  }

  leave(): void {
    this.searching--;
    void this.runIfReady();
  }

  private async runIfReady(): Promise<void> {
    if (this.requests.size === 0 || this.requests.size < this.searching) return;
    const requests = [...this.requests];
    this.requests.clear();
    try {
      const schedules = requests.flatMap(([id, { schedule }]) => (schedule ? [[id, schedule]] : []));
      const { timeout } = this;
      const { traces, problems } = await this.command.run({ schedules: Object.fromEntries(schedules), timeout });
      for (const { name, text } of problems)
        if (!this.problems.has(name))
          this.problems.set(name, { name, text: `Under a schedule: ${text}`, hasFailed: false });
      for (const [id, { done, fail }] of requests) {
        if (traces.has(id)) done(traces.get(id)!);
        else fail(new Error('The test did not run to its end.'));
      }
    } catch (error) {
      for (const [, { fail }] of requests) fail(error);
    }
  }
}

const hasFailed = (trace: Trace): boolean =>
  trace.status === 'failed' ||
  (trace.policy?.test === 'error' && trace.findings.some(({ severity, blame }) => severity === 'error' && !blame));

/** The tests that a Jest or Vitest command selects. One run of it tries a schedule for every test. */
export async function commandTarget(words: string[], options: HuntOptions, signal: AbortSignal): Promise<Target> {
  const command = new TestCommand(words, signal);
  const began = performance.now();
  const { traces, untraced, problems } = await command.first({ timeout: options.timeout ?? Infinity });
  const timeout = options.timeout ?? 60_000 + 10 * (performance.now() - began);
  const all = [...traces.values()].map(({ story }) => story);
  const stories = selectStories(all, options.stories, options.shard);
  const rounds = new Rounds(command, timeout, stories.length);
  for (const problem of problems) rounds.problems.set(problem.name, problem);
  /** The tests that have failed under a schedule, in the order in which they first did. */
  const failing = new Map<string, Story>();

  /**
   * A test that fails can take later ones of its file with it. So where several do, each is replayed once more while
   * only some of the others are: first every second one, then the rest.
   */
  async function failsOnItsOwn({ id, title }: Story, schedule: string): Promise<boolean> {
    const others = [...failing.values()].filter((story) => story.title === title).map((story) => story.id);
    if (others.length < 2) return true;
    const parity = others.sort().indexOf(id) % 2;
    let isAlone = true;
    for (const turn of [0, 1]) {
      const trace = await rounds.ask(id, turn === parity ? schedule : undefined).catch(() => undefined);
      isAlone &&= trace !== undefined && hasFailed(trace) === (turn === parity || hasFailed(traces.get(id)!));
    }
    return isAlone;
  }

  return {
    title: `${counted(stories.length, 'test')} of ${words.join(' ')}`,
    stories,
    traces: [...traces.values()],
    concurrency: stories.length,
    // Confirming a race takes four runs, so a small `--runs` gets those on top.
    total: Math.max(options.runs, Math.min(options.runs + 4, DEFAULT_RUNS)),
    async search(story, work) {
      let ordinary = traces.get(story.id);
      // A flaky test may fail its first run by chance, and the search needs one that passes.
      for (let again = 0; again < 2 && ordinary?.status === 'failed'; again++)
        ordinary = await rounds.ask(story.id, undefined).catch(() => ordinary);
      const run: RunStory = async (schedule) => {
        const trace = ordinary ?? (await rounds.ask(story.id, schedule));
        ordinary = undefined;
        if (schedule && hasFailed(trace)) failing.set(story.id, story);
        return trace;
      };
      try {
        const outcome = await work(run);
        if (outcome.type !== 'race' || (await failsOnItsOwn(story, outcome.race.schedule))) return outcome;
        const reason = 'it fails only when another test in the same file fails too';
        return { type: 'unfinished', reason, runs: outcome.runs, lost: outcome.lost } satisfies Outcome;
      } finally {
        rounds.leave();
      }
    },
    replay: ({ id }, schedule) => ({ replayCommand: command.replay(id, schedule) }),
    problems() {
      const all = [...rounds.problems.values()];
      const failed = [...untraced].filter(([, { status }]) => status === 'failed');
      return {
        broken: [
          ...failed.map(([storyId, trace]) => ({ storyId, error: errorOf(trace)! })),
          ...all.filter(({ hasFailed }) => hasFailed).map(({ name, text }) => ({ storyId: name, error: text })),
        ],
        unfinished: all
          .filter(({ hasFailed }) => !hasFailed)
          .map(({ name, text }) => ({ storyId: name, reason: text })),
      };
    },
    close: async () => {},
  };
}
