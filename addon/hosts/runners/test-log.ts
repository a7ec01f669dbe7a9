import { readFileSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { EXPLANATION, trimErrorMessage } from '../../trace/error-message';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { PRELOAD, RUN } from '../preload/protocol';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import type { LogHead, LogLine, TestStatus } from '../../store/file-log';
import { slashed } from '../../store/folders';
import { FILES, logName, outputDir } from '../../store/layout';
import type { Run, StoredTrace, Visit } from '../../store/stored-trace';
import { idPrefix, renamedId, testIds, variantOf } from '../../store/test-id';
import { writeTrace } from '../../store/write-trace';
import { writeWhole } from '../../store/write-whole';
import { currentRun } from './current-run';
import { attempt, LineFile } from './line-file';
import { LOOK, SCHEDULES } from './schedules';
import { removeEarlier, removeOutdated } from './stale-traces';

/** What the runner's config says of this run. */
interface RunFacts {
  runner: NonNullable<Run['runner']>;
  /** An absolute path. */
  testFile: string;
  /** The project's name, if the config has `projects`. */
  project?: string;
  bail?: number;
  /** Whether a name filter selects the tests. */
  hasFilter: boolean;
}

interface Known {
  at: number;
  status?: TestStatus;
  trace?: { path: string; status: Trace['status'] };
}

/** Enough for an assertion and its diff. A message can hold a whole DOM. */
const LONGEST_ERROR = 2_000;
/** Without the preload script the tests must not run, since the runner could write snapshots. */
const NO_PRELOAD =
  'The command replaces NODE_OPTIONS, through which act-timeline fix runs its edits. Add to that variable instead.';

const messageOf = (error: unknown): string => {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : Object(error) === error ? 'An object was thrown.' : String(error);
};

const readStored = (path: string): StoredTrace => JSON.parse(readFileSync(path, 'utf8')) as StoredTrace;

/** Returns the trace with the runner's final result for its test. */
function withResult(trace: StoredTrace, error: string | undefined): StoredTrace {
  if (error === undefined) return { ...trace, status: 'passed', explanation: undefined };
  const id = (trace.events.at(-1)?.id ?? 0) + 1;
  const failure = { kind: 'error', id, at: trace.duration, type: 'story', message: error } as const;
  return { ...trace, status: 'failed', events: [...trace.events, failure] };
}

/**
 * Logs what the runner does with one test file, whether or not its tests render, and keeps each trace's status equal to
 * the runner's result. The methods identify a test by the runner's own object for it.
 */
export class TestLog {
  /** Read once, because tests may change the working directory. */
  readonly project = process.cwd();
  readonly directory = resolve(outputDir());
  /** True if `fix` or `hunt` started the tests. */
  readonly isStartedByCli = SCHEDULES in process.env;
  readonly run: Run;
  /** The test file, relative to the project. */
  readonly title: string;
  /** The name of the log file. */
  readonly name: string;
  /** The messages with which the addon has failed tests because of their findings, or explained a failure. */
  readonly gateMessages = new Set<string>();
  /** The secrets from the environment, and from the file's tests so far. */
  readonly secrets = new KnownSecrets();
  /** The file's tests, in the order of their declaration. */
  readonly stories: Story[] = [];
  private readonly visit: Visit & { file: string };
  private readonly variant?: string;
  private readonly lines: LineFile<LogHead | LogLine>;
  private readonly tests = new Map<object, Known>();
  private hasRun = false;
  private hasError = false;

  constructor(private readonly facts: RunFacts) {
    const { runner, testFile, project, bail } = facts;
    this.run = currentRun(runner, bail);
    this.title = slashed(relative(this.project, testFile));
    this.visit = { file: relative(this.directory, testFile), project };
    // The packages of a workspace can share an output folder, and have test files of the same name.
    const isShared = relative(this.project, this.directory).startsWith('..');
    const names = [isShared && this.run.folder, project].filter((name): name is string => Boolean(name));
    this.variant = names.length > 0 ? variantOf(...names) : undefined;
    this.name = logName(idPrefix(this.title), this.variant);
    attempt(() => removeOutdated(this.directory, this.run.id));
    this.lines = new LineFile(join(this.directory, FILES, this.name));
    this.lines.add({ run: this.run, visit: this.visit, version: 1, title: this.title, isFiltered: facts.hasFilter });
    if (LOOK in process.env && !process.env.NODE_OPTIONS?.includes(PRELOAD)) {
      this.fail(NO_PRELOAD);
      this.finish();
      throw new Error(NO_PRELOAD);
    }
  }

  storyOf = (test: object): Story => this.stories[this.tests.get(test)!.at]!;

  /** Call this when the file has loaded and its tests are about to run. Each test comes with its full name. */
  collected(tests: readonly [test: object, name: string][]): void {
    const ids = testIds(
      this.title,
      tests.map(([, name]) => name),
    );
    tests.forEach(([test, name], at) => {
      this.stories[at] = { id: ids[at]!, title: this.title, name };
      this.tests.set(test, { at });
    });
    this.maskNames();
    this.lines.add({ tests: this.stories });
    if (!this.facts.hasFilter) this.clear();
  }

  begin(test: object): void {
    this.note(test, 'running');
  }

  skip(test: object): void {
    this.note(test, 'skipped');
  }

  /** Records the runner's result so far, and may be called repeatedly. `errors` is undefined if the test passed. */
  end(test: object, errors?: readonly unknown[]): void {
    this.clear();
    const own = errors?.map(messageOf).filter((message) => !this.gateMessages.has(message));
    const status = !errors ? 'passed' : errors.length > 0 && own!.length === 0 ? 'gated' : 'failed';
    const error =
      status === 'failed' ? this.textOf(own![0]?.split(`\n\n${EXPLANATION}`, 1)[0] ?? 'The test failed.') : undefined;
    this.note(test, status, error);
    const trace = this.tests.get(test)?.trace;
    if (!trace || (trace.status === 'failed') === (status === 'failed')) return;
    trace.status = status === 'failed' ? 'failed' : 'passed';
    this.amend(test, (stored) => withResult(stored, error));
  }

  /** Records an error that belongs to no test. This can happen after the file has finished. */
  fail(error: unknown): void {
    this.clear();
    this.hasError = true;
    this.lines.add({ error: this.textOf(messageOf(error)) });
  }

  /** Masks these values from now on, including in the names of tests that have no trace yet. */
  addSecrets(values: readonly string[]): void {
    for (const value of values) this.secrets.add(value);
    if (values.length > 0 && this.maskNames()) this.lines.write();
  }

  /** Writes a test's trace, and returns its path. */
  store(test: object, trace: Trace, visit: Visit): string {
    this.clear();
    const path = writeTrace(this.directory, trace, this.run, { ...this.visit, ...visit }, this.variant);
    this.tests.get(test)!.trace = { path, status: trace.status };
    return path;
  }

  /** Reads back the traces that the file's tests have stored, one at a time. */
  eachTrace(visit: (trace: StoredTrace) => void): void {
    for (const { trace } of this.tests.values()) if (trace) attempt(() => visit(readStored(trace.path)));
  }

  /** Changes a test's stored trace, if it has one. Returns the trace before and after. */
  amend(test: object, change: (trace: StoredTrace) => StoredTrace): [StoredTrace, StoredTrace] | undefined {
    const path = this.tests.get(test)?.trace?.path;
    let both: [StoredTrace, StoredTrace] | undefined;
    attempt(() => {
      const trace = readStored(path!);
      both = [trace, change(trace)];
      writeWhole(path!, [JSON.stringify(both[1]), '\n']);
    });
    return both;
  }

  /** Removes the trace of a test's earlier attempt. */
  discard(test: object): void {
    const known = this.tests.get(test)!;
    if (known.trace) attempt(() => rmSync(known.trace!.path, { force: true }));
    known.trace = undefined;
  }

  /** Restores the previous run's log, because the runner has only listed the tests so far. */
  withdraw(): void {
    this.lines.restore();
  }

  finish(): void {
    const tests = [...this.tests.values()];
    const areAllSkipped = tests.length > 0 && tests.every(({ status }) => status === 'skipped');
    if (this.facts.hasFilter && areAllSkipped && !this.hasRun && !this.isStartedByCli) return this.withdraw();
    this.clear();
    this.lines.entries.push({ finished: true });
    const hasNothingToReport = ({ status, trace }: Known): boolean =>
      !trace && (status === 'passed' || status === 'skipped');
    const hasLoaded = this.lines.entries.some((line) => 'tests' in line);
    const isRead = this.isStartedByCli || RUN in process.env;
    if (hasLoaded && tests.every(hasNothingToReport) && !this.hasError && !isRead) this.lines.remove();
    // Rewrite the whole file, since a test may have mocked the file system or emptied the folder.
    else this.lines.write();
  }

  private note(test: object, status: TestStatus, error?: string): void {
    const known = this.tests.get(test);
    if (!known || known.status === status) return;
    known.status = status;
    this.lines.add({ test: known.at, status, error });
  }

  private textOf(message: string): string {
    return this.secrets.maskMessage(trimErrorMessage(message).slice(0, 2 * LONGEST_ERROR)).slice(0, LONGEST_ERROR);
  }

  /** Returns true if any name changed. */
  private maskNames(): boolean {
    const open = [...this.tests.values()].filter(({ trace }) => !trace).map(({ at }) => this.stories[at]!);
    const secret = open.filter(({ name }) => this.secrets.maskText(name) !== name);
    for (const story of secret) {
      story.name = this.secrets.maskText(story.name);
      story.id = renamedId(story.id, story.title, story.name);
    }
    return secret.length > 0;
  }

  /**
   * Removes the earlier run's traces, so that none is mistaken for the result of a test that does not run this time.
   */
  private clear(): void {
    if (this.hasRun) return;
    this.hasRun = true;
    const log = { path: join(this.directory, FILES, this.name), prefix: idPrefix(this.title), variant: this.variant };
    attempt(() => removeEarlier(this.directory, this.visit.file, log));
  }
}
