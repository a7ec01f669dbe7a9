import { FileResults } from './file-results';
import type { TestLog } from './test-log';
import { environmentSecrets } from '../../store/secrets/known-secrets';
import { emptyTrace } from '../../store/file-problems';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import { explainRejection } from '../../diagnose/explain/explain';
import { formatExplanation, printable } from '../../diagnose/format';
import type { Settings } from '../../diagnose/parameters';
import type { Undo } from '../../record/core/patch';
import { isDistinctive } from '../../trace/secret-places';
import type { Trace } from '../../trace/trace';
import type { Environment } from './environment';
import { FileChecks } from './file-checks';
import { LateFindings } from './late-findings';
import type { Test } from './runner';
import { settingsOf } from './settings';
import { hasRendered, TestRun } from './test-run';
import { SWEEP, Trials } from './trials';

const CONCURRENT = {
  reason: 'Concurrent tests share one document and one act flag, so an update cannot be put down to one of them.',
  fix: 'Take .concurrent off the tests that render.',
};

export interface Outcome {
  /** The runner's first error, if the test has failed. */
  failure?: { error: unknown };
  attempt: number;
  /** Which of Vitest's `repeats` this is. */
  repeat?: number;
  /** The test has called `skip()`. */
  isSkipped?: boolean;
  /** Adds text to the runner's report of the failure. Returns false if there is no error to add it to. */
  addToFailure?(text: string): boolean;
}

/** Follows one test file from its setup to its last hook. The Jest or Vitest host calls these methods. */
export class TestFile {
  private readonly results: FileResults;
  private readonly late: LateFindings;
  private readonly checks: FileChecks;
  /** The arguments of `configure` for the whole file. `ofTest` holds the arguments for the running test. */
  private readonly configured: unknown[] = [];
  private ofTest?: unknown[];
  /** Only in the runs in which `act-timeline failures` tries things. */
  readonly trials?: Trials;
  private stop?: Undo;
  private run?: TestRun;
  private fault?: unknown;

  constructor(
    private readonly environment: Environment,
    private readonly log: TestLog,
  ) {
    this.results = new FileResults(log);
    this.late = new LateFindings(environment, this.results);
    this.checks = new FileChecks(this.results, log);
    const folder = process.env[SWEEP];
    if (folder) this.trials = new Trials(folder, log.project, (test) => this.results.scheduleOf(test));
    environment.patchPage();
    const early = globalThis.__ACT_TIMELINE_CONFIGURE__;
    if (Array.isArray(early)) this.configured.push(...early);
    globalThis.__ACT_TIMELINE_CONFIGURE__ = (parameters) => this.configure(parameters);
  }

  /** Call this after the tests have been collected, and before any of them runs. */
  start(): void {
    this.stop = this.environment.start();
    this.environment.warnings?.begin();
    this.run = this.newRun();
  }

  /** Call this before the test's first `beforeEach` hook. */
  begin(test: Test): void {
    if (test.isConcurrent) return this.stopRecording();
    this.ofTest = [];
    if (this.trials?.hasRun) this.environment.cleanUp();
    this.guarded(() => (this.run ??= this.newRun())?.begin(this.log.storyOf(test.own), test.timeout));
    this.shareSecrets(this.run);
    const { intercepted } = this.environment;
    if (intercepted) return this.run?.sweep(intercepted, this.trials?.next(test.own));
    const { settle, schedule } = this.settings();
    this.run?.follow(this.results.scheduleOf(test.own) ?? schedule, settle);
  }

  /** The run that should call the test function. Undefined if nothing is being recorded. */
  get current(): TestRun | undefined {
    if (this.settings().disable) this.stopRecording();
    this.environment.recorder.idle = this.run ? undefined : 'disabled';
    return this.run;
  }

  readonly settings = (): Settings => settingsOf([...this.configured, ...(this.ofTest ?? [])]);

  /** Call this after the test's last hook. Rejects if the findings fail the test. */
  async end(test: Test, { failure, attempt, repeat, isSkipped, addToFailure }: Outcome): Promise<void> {
    // Jest skips `beforeEach` when `beforeAll` has failed.
    if (!this.ofTest) this.begin(test);
    const { run, environment, log } = this;
    const settings = this.settings();
    this.ofTest = this.run = undefined;
    this.shareSecrets(run);
    const isWanted = !settings.disable && !isSkipped && (environment.hasReact || hasRendered());
    const wantsAllScreens = log.isStartedByCli || process.env.ACT_TIMELINE_SNAPSHOTS === 'all';
    const finished = this.guarded(() =>
      isWanted
        ? run?.finish(settings, failure, {
            snapshots:
              this.results.looks || (environment.intercepted && !this.trials)
                ? 'none'
                : wantsAllScreens
                  ? 'all'
                  : 'problems',
          })
        : run?.discard(),
    );
    if (!test.isConcurrent) this.run = this.newRun();
    if (!isWanted) return (this.endWarnings(), log.discard(test.own));
    const trace = (await finished?.catch((error) => void (this.fault = error))) ?? this.unobservedTrace(test, settings);
    log.addSecrets(run?.session.run.secrets.values.filter(isDistinctive) ?? []);
    // We update the object in place, because a later trace may refer to it as the source of a leak.
    Object.assign(trace.story, log.storyOf(test.own));
    if (this.trials) return this.trials.store(trace);
    // Use the runner's result, since a test that is expected to fail passes by throwing.
    const result = failure ? { status: 'failed' as const } : { status: 'passed' as const, explanation: undefined };
    if (run) this.late.remember(run.mount, test.own, settings);
    if (run?.mistakes.length) await this.late.inherited(run.mistakes, trace.story);
    const turn = { attempt, repeat, addToFailure };
    const whole: Trace = {
      ...trace,
      ...result,
      timeout: test.timeout,
      reactWasSilent: run?.silence ? true : undefined,
    };
    const judged = run && this.guarded(() => this.checks.add(test.own, run.session.run, whole, settings));
    this.endWarnings(whole, settings);
    this.results.conclude(test.own, judged ?? whole, turn, run?.silence);
  }

  /** Call this after the file's last hook. */
  finish(): Promise<void> | undefined {
    const stop = (): void => {
      this.stopRecording();
      this.environment.warnings?.end();
      this.results.finish();
      this.stop?.();
    };
    const { checks, environment } = this;
    const pending = this.late.atTeardown();
    if (!checks.hasOpen) return pending?.finally(stop) ?? void stop();
    // With a bug of ours, we only lack a warning.
    const judge = (): Promise<void> => checks.judge(environment.recorder.natives).catch(() => {});
    return (pending?.then(judge) ?? judge()).finally(stop);
  }

  /** Explains the error that has just been thrown outside any test's own code. Never rejects. */
  explainUnhandled(): string | Promise<string | undefined> | undefined {
    if (typeof globalThis.document === 'undefined') return printable(this.late.explainCrash());
    const run = this.run?.session.run;
    const last = run?.events.at(-1);
    if (last?.kind !== 'error' || last.type !== 'rejection') return undefined;
    return run!.traceSoFar!()
      .then((trace) => formatExplanation(explainRejection(indexTrace(trace))!))
      .catch(() => undefined);
  }

  private configure(parameters: unknown): void {
    if (!this.stop) return this.environment.runner.beforeEach(() => this.configure(parameters));
    (this.ofTest ?? this.configured).push(parameters);
    const { settle, schedule } = this.settings();
    if (this.ofTest && !this.environment.intercepted) this.run?.follow(schedule, settle);
  }

  /** A test can set an environment variable, and can display a secret that an earlier test typed. */
  private shareSecrets(run: TestRun | undefined): void {
    this.log.addSecrets(environmentSecrets());
    for (const value of this.log.secrets.values) run?.session.run.secrets.add(value);
  }

  /** The next test's run has begun already. */
  private endWarnings(trace?: Trace, settings?: Settings): void {
    this.environment.warnings?.end(trace, settings);
    this.environment.warnings?.begin();
  }

  private newRun(): TestRun | undefined {
    return this.guarded(() => new TestRun(this.environment, this.log.title, this.results.looks));
  }

  /** A bug in the addon must not fail a test, so we report it in the test's trace instead. */
  private guarded<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.fault = error;
      this.run = this.environment.recorder.run = undefined;
      return undefined;
    }
  }

  private stopRecording(): void {
    this.run?.discard();
    this.run = undefined;
  }

  private unobservedTrace(of: Test, { test }: Settings): Trace {
    const fault = { reason: `The addon failed: ${String(this.fault)}`, fix: 'Please report this bug.' };
    const trace = emptyTrace(this.log.storyOf(of.own), this.environment.runner.name);
    return { ...trace, unobserved: [of.isConcurrent ? CONCURRENT : fault], policy: { test } };
  }
}
