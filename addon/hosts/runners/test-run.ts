import { followSchedule } from '../../schedule/schedule';
import { TrialRun } from '../../schedule/sweep/follow-trial';
import { ownFindings } from '../../hunt/own-findings';
import { parseSchedule } from '../../trace/schedule';
import type { Settings } from '../../diagnose/parameters';
import { ACT_FLAG, actFlag } from '../../record/core/act-flag';
import type { Mount } from '../../record/core/context';
import { isPromise } from '../../record/core/is-promise';
import { settleWindow, waitForIdle } from '../../record/core/idle';
import { patchValue } from '../../record/core/patch';
import { reviewChecks } from '../../record/core/review-checks';
import type { Work } from '../../record/core/work';
import { Session, type ResultOptions } from '../../session/session';
import { keepSnapshots } from '../../session/snapshots';
import { keepSweepFacts } from '../../session/sweep-facts';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import type { Trial } from '../../trace/trial';
import { warnOfEndlessLoop } from './endless-loop';
import type { Environment } from './environment';
import { recordFailureFacts } from './failure-facts';
import type { InterceptedMocks } from '../../record/libraries/intercepted-mocks';
import { interceptLibraries } from '../../record/libraries/library-work';
import type { Left } from '../../record/leftovers/leftovers';
import { noteReach } from './open-checks';
import type { TestThread } from './promise-context';
import { settingsOf } from './settings';
import { Verdicts } from './verdicts';

/** React renders a pending update within a few tasks. The limit is for a loop that never stops rendering. */
const RENDER_TIMEOUT = 200;
/** How long the work may take that a check did not wait for. It has to fit in the runner's default timeout. */
const WORK_TIMEOUT = 1_500;

type Failure = { error: unknown };

/** Records one test and its hooks. It starts when the previous test ends, so that it also sees `beforeAll`. */
export class TestRun {
  readonly session: Session;
  readonly verdicts: Verdicts;
  readonly mount: Mount;
  /** What earlier tests have left to this one by mistake. Known once it has finished. */
  mistakes: Left[] = [];
  /** The test function ends by calling `done`. */
  takesDone = false;
  private readonly isEarlierActOpen?: () => boolean;
  private readonly thread: TestThread = {};
  private hasFailed = false;
  private hasNotedFailure = false;
  private isFollowing = false;
  private tried?: TrialRun;

  /** `file` is relative to the project. */
  constructor(
    private readonly environment: Environment,
    file: string,
    /** Whether to let React render late updates, and the work finish that a check did not wait for, before the cleanup. */
    private readonly looks: boolean,
  ) {
    const { recorder, locator, runner } = environment;
    this.mount = { story: { id: '', title: file, name: '' }, isBeforeAll: true };
    this.isEarlierActOpen = recorder.react?.noteOpenActs();
    const session = (this.session = new Session({
      ...{ recorder, locator, mount: this.mount, runner: runner.name, settings: settingsOf([]) },
      canvas: document.documentElement,
      isMounted: true,
      file,
    }));
    session.run.isImporting = runner.isImporting;
    session.run.isLeftRunning = environment.contexts.isLeftRunning;
    const earlierWaits = environment.leftWaits.filter(({ length }) => length > 0);
    environment.leftWaits = [...earlierWaits, session.run.waits];
    this.verdicts = new Verdicts(session.run, recorder.contexts, earlierWaits);
    session.use('snapshots', () => {
      const screens = keepSnapshots(session);
      // Stop taking snapshots at the cleanup, because the empty page is not part of the test.
      session.run.on('change', (event) => {
        if (event.kind !== 'update' || event.type !== 'root' || session.run.play !== 'over') return;
        screens.catchUp();
        screens.stop();
      });
    });
    warnOfEndlessLoop(session.run);
    session.phases.load();
  }

  /** Call this before the test's `beforeEach` hooks. */
  begin(story: Story, timeout: number | undefined): void {
    const { recorder, run } = this.session;
    run.timeout = timeout;
    this.environment.promises.clear();
    this.environment.leftovers.begin();
    Object.assign(this.mount.story, story);
    this.mount.isBeforeAll = false;
    recorder.renewPatches();
    recorder.contexts.enter(run.storyContext);
  }

  /** Starts following a schedule, unless the run already has one. A malformed schedule fails the test. */
  follow(written: string | undefined, settle: number): void {
    if (written === undefined || this.isFollowing) return;
    this.isFollowing = true;
    const { session } = this;
    const followed = followSchedule(parseSchedule(written), session.run, session.recorder, settle);
    session.extend((trace) => {
      const scheduled = followed.report();
      return { scheduled, findings: ownFindings(trace, scheduled, settle) };
    });
  }

  /** Lists the test's async work for `act-timeline failures`, and tries one piece if there is a trial. */
  sweep(mocks: InterceptedMocks, trial: Trial | undefined): void {
    const { session } = this;
    const { recorder, run } = session;
    const { libraries } = this.environment;
    mocks.renew();
    libraries?.forget();
    const tried = new TrialRun(recorder, run, trial, {
      capture: () => session.screens?.captureNow(),
      spies: mocks.spies,
      hasOwnRoutes: interceptLibraries(recorder, run, this.mount.story.title),
      watchLibraries: libraries && (() => libraries.watch()),
    });
    keepSweepFacts(session, tried);
    if (!trial) return;
    this.tried = tried;
    // A test function is left behind, but the runner waits for a hook.
    void tried.ended.then(() => run.play === 'not-started' && run.stop!.fail());
  }

  /** The test's own result means nothing in a trial, and its cleanup has to wait until the trial is over. */
  private async playTrial(call: () => unknown, tried: TrialRun): Promise<void> {
    const isOver = tried.facts ? undefined : (async () => this.call(call))().catch(() => {});
    await Promise.race([isOver, tried.ended]);
    await this.session.recorder.asTooling(() => tried.afterTest());
    this.mount.isStopped = true;
    this.returned();
    this.leaveBehind();
  }

  /**
   * Calls the test function. Unless a wait is configured, this returns the function's own result with no added delay.
   */
  play(call: () => unknown, settings: () => Settings): unknown {
    this.enter();
    if (this.tried) return this.playTrial(call, this.tried);
    let result: unknown;
    try {
      result = this.call(call);
    } catch (error) {
      this.returned({ error });
      throw error;
    }
    const settle = (): Promise<void> | undefined => this.settle(settings().settle);
    if (!isPromise(result)) {
      this.returned();
      return settle() ?? result;
    }
    let window: Promise<void> | undefined;
    const over = result.then(
      () => void (this.returned(), (window = settle())),
      (error: unknown) => this.returned({ error }),
    );
    const promise = result;
    // A test can still set `settle` while it runs, if it does so before its first `await`.
    return settings().settle > 0 || this.looks ? over.then(() => window).then(() => promise) : promise;
  }

  /** Call this just before the test function. */
  enter(): void {
    this.session.recorder.renewPatches();
    this.environment.intercepted?.renew();
    this.verdicts.onBegin();
    this.environment.leftovers.enter();
    this.session.phases.play();
  }

  call(testFunction: () => unknown): unknown {
    return this.environment.contexts.inThread(this.thread, testFunction);
  }

  /** Call this when the test function has returned, thrown or called `done`. */
  returned(failure?: Failure): void {
    const { recorder, run, phases } = this.session;
    if (recorder.run !== run || run.play !== 'running') return;
    if (failure) this.fail('play', failure);
    this.environment.leftovers.returned();
    this.verdicts.onReturn();
    run.pendingAtEnd = [...run.work];
    recorder.observe('promise', () => this.environment.callbacks.record(run));
    this.thread.isOver = true;
    const phase = phases.played();
    recorder.contexts.enter((run.storyContext = { ...run.storyContext, cause: () => phase }));
  }

  /** Call this as soon as the runner has given up on the test or on a hook, before any `afterEach` hook cleans up. */
  failed(failure: Failure): void {
    // In a trial, this may be the application's own error, which the runner has caught.
    if (this.session.recorder.run !== this.session.run || this.tried) return;
    this.returned(failure);
    this.noteFailure();
  }

  settle(limit: number): Promise<void> | undefined {
    const { recorder, run } = this.session;
    if (recorder.run !== run) return undefined;
    if (limit === 0) return this.looks ? this.look() : undefined;
    return recorder
      .asTooling(() => settleWindow(recorder, run, limit))
      .then(() => {
        run.pendingAtEnd = [...run.work];
        reviewChecks(recorder, 'after test');
      });
  }

  /** Ends the run, after all of the test's hooks. `failure` is the runner's first error. */
  finish(settings: Settings, failure: Failure | undefined, options: ResultOptions): Promise<Trace> {
    const { session } = this;
    const { run, phases } = session;
    session.settings = settings;
    if (failure || this.hasFailed) this.leaveBehind();
    // If the test function has not returned by now, it has timed out.
    this.returned(failure);
    if (failure && !this.hasFailed) this.fail('story', failure);
    for (const step of run.unawaited) run.change(step, { unawaited: true });
    if (!this.hasFailed) session.recorder.observe('step', () => noteReach(session.recorder, run));
    this.noteBlindSpots();
    this.mistakes = this.environment.leftovers.end(this.hasFailed);
    this.environment.promises.clear();
    phases.finish();
    void phases.end();
    return session.result(options);
  }

  /** Ends the run with no trace. */
  discard(): void {
    void this.session.phases.end();
  }

  /** Explains why React did not warn about the problems in the trace. Undefined if React could warn. */
  get silence(): string | undefined {
    if (!this.verdicts.wasSilent) return undefined;
    const why =
      actFlag() === undefined
        ? this.environment.runner.noFlag
        : 'A setup file has turned it off, or an earlier test has left it off, as two waits that overlap do.';
    return `React did not warn of these updates, because IS_REACT_ACT_ENVIRONMENT was not true. ${why}`;
  }

  /**
   * A runner does not stop a test or hook that timed out. This keeps its later work from being blamed on other tests.
   */
  private leaveBehind(): void {
    const { mount, session } = this;
    const { key, secrets } = session.run;
    const leftover = (mount.afterFailure = {
      mount,
      work: 'other' as const,
      label: 'its own code, which went on after it had failed',
      secrets,
    });
    this.thread.context = { owner: 'play', run: key, leftover };
  }

  private async look(): Promise<void> {
    const { recorder, run } = this.session;
    await new Promise<void>((resolve) => recorder.natives.afterMicrotasks(resolve));
    // An assertion that fails in a timer would fail the run.
    const finishesWork =
      run.checks.mayBeEarly && ![...run.work].some(({ event }) => event?.kind === 'timer' && event.asserts);
    if ((!finishesWork && run.counts.late + run.counts.unguarded === 0) || run.acts.length > 0) return;
    const undo = patchValue(globalThis, ACT_FLAG, false);
    // The test's cleanup would have come before this render, so an error in it must not fail the test.
    const ignore = (event: Event): void => event.preventDefault();
    globalThis.addEventListener?.('error', ignore);
    const deadline = run.now() + (finishesWork ? WORK_TIMEOUT : RENDER_TIMEOUT);
    const awaited = ({ due = 0, mayHang }: Work): boolean => finishesWork && !mayHang && due <= deadline;
    await waitForIdle(recorder, run, deadline, { awaited, resources: false });
    reviewChecks(recorder, 'after test');
    globalThis.removeEventListener?.('error', ignore);
    undo();
  }

  private fail(type: 'play' | 'story', { error }: Failure): void {
    this.hasFailed = true;
    this.session.phases.fail({ type, error });
    this.noteFailure();
  }

  private noteFailure(): void {
    if (this.hasNotedFailure) return;
    this.hasNotedFailure = true;
    this.session.recorder.observe('failure', (run) => recordFailureFacts(this.environment, run, this.takesDone));
  }

  private noteBlindSpots(): void {
    const { run } = this.session;
    const { hasReact, runner } = this.environment;
    if (this.isEarlierActOpen?.()) {
      run.cannotObserve(
        'An act scope from an earlier test is still open, so React treats every update as inside it.',
        'Await every async act in the tests before this one.',
      );
    }
    if (!hasReact && hasRendered()) {
      run.cannotObserve(
        'React had loaded before the addon, so no update can be seen.',
        `Put 'storybook-addon-act-timeline/${runner.name}' first in ${runner.setupOption}.`,
      );
    }
  }
}

/** React DOM marks the document when it makes its first root. */
export const hasRendered = (): boolean => Object.keys(document).some((key) => key.startsWith('_reactListening'));
