import { actFlag } from '../record/core/act-flag';
import { markMisuse } from '../record/core/acts';
import { TOOLING } from '../record/core/context';
import { recordError } from '../record/core/errors';
import { settleWindow } from '../record/core/idle';
import type { Recorder } from '../record/core/recorder';
import type { Recording } from '../record/core/recording';
import type { EventOf } from '../trace/events';

const TEST_PHASES = { loading: 'before the test', rendering: 'render', playing: 'test', settling: 'after the test' };

/** Takes a run through its phases. Each method is called from the flow of the code that it announces. */
export class Phases {
  /** Awaited once play is over, before the settle window's time begins to run. */
  beforeSettling?: () => Promise<void>;
  private phase?: EventOf<'phase'>;
  private settling?: Promise<void>;
  private failed = false;
  private isEarlierActOpen?: () => boolean;

  /** `limit` is the longest that the settle window stays open. */
  constructor(
    private readonly recorder: Recorder,
    private readonly run: Recording,
    isMounted: boolean,
    private readonly limit: number,
  ) {
    run.mounted = isMounted;
    if (!isMounted) this.isEarlierActOpen = recorder.react?.noteOpenActs();
  }

  load(): void {
    this.enterStoryCode('loading');
  }

  render(): void {
    const { run } = this;
    run.reloading = false;
    if (run.rendering) return;
    // Args can change in the middle of play, or of the settle window, which then goes on.
    run.rendering =
      run.play === 'running' || this.settling ? run.add('phase', { name: 'rendering' }) : this.next('rendering');
    this.recorder.contexts.enter(TOOLING);
  }

  rendered(): void {
    const { run } = this;
    if (run.rendering) run.change(run.rendering, { end: run.now() });
    run.rendering = undefined;
    // Not before now: on a hot reload, the host's own scope around a render that it gave up is open at the start.
    if (this.isEarlierActOpen?.()) {
      run.cannotObserve(
        'An act scope from an earlier story is still open, so React treats every update as inside it.',
        'Await every async act in the story that ran before this one, then reload the page.',
      );
    }
  }

  play(): void {
    this.rendered();
    if (this.run.play !== 'not-started' || this.settling)
      return void this.recorder.contexts.enter(this.run.storyContext);
    this.run.play = 'running';
    this.run.restingFlag = actFlag();
    this.enterStoryCode('playing');
  }

  /** `cause` is what was thrown, if the host knows. */
  fail(cause?: { type: 'play' | 'story'; error: unknown }): void {
    if (cause) recordError(this.recorder, cause.type, cause.error);
    this.failed = true;
    if (this.run.closed) this.run.status = 'failed';
  }

  /** Play is over, or there is none. Resolves when the settle window has closed. */
  settle(): Promise<void> {
    this.recorder.contexts.enter(TOOLING);
    if (this.settling) return this.settling;
    this.played();
    // What React has queued in an earlier story's open scope is never rendered.
    const keepOpen = (): Promise<void> => settleWindow(this.recorder, this.run, this.limit, !this.isEarlierActOpen?.());
    return (this.settling = (this.beforeSettling?.().then(keepOpen) ?? keepOpen()).then(() => this.finish()));
  }

  /** Play is over. A host whose clean-up belongs to the run calls this and later `finish`, in place of `settle`. */
  played(): EventOf<'phase'> {
    const { run } = this;
    this.rendered();
    if (run.play === 'running') run.play = 'over';
    const [outermost] = run.acts.map((act) => act());
    if (outermost?.opener === 'explicit') markMisuse(run, outermost, 'not-awaited');
    return this.next('settling');
  }

  finish(): void {
    this.close(this.failed ? 'failed' : 'passed');
  }

  /** The host is about to unmount the story. */
  async tearDown(): Promise<void> {
    await this.end();
    await this.recorder.openRequests.letGo(this.recorder.natives);
  }

  /** Recording stops: the story is gone, or runs anew. */
  async end(): Promise<void> {
    const { run } = this;
    if (this.recorder.run !== run) return;
    this.close(this.failed ? 'failed' : this.settling ? 'passed' : 'aborted');
    run.emit('end', undefined);
    this.recorder.run = undefined;
    if (run.cleanUps.length) await Promise.allSettled(run.cleanUps.map((cleanUp) => cleanUp()));
  }

  private close(status: 'passed' | 'failed' | 'aborted'): void {
    const { run } = this;
    if (run.closed) return;
    if (status === 'passed' && !run.react && !run.mounted) {
      run.cannotObserve(
        'Verdicts are unavailable: React rendered nothing that the addon could see.',
        'The story must be rendered by React 18 or 19, and nothing may replace or disable `__REACT_DEVTOOLS_GLOBAL_HOOK__`.',
      );
    }
    if (status === 'failed') this.recorder.openRequests.recordLeftovers(run);
    // With no selector, whose engine jsdom would first have to start.
    for (const tag of ['input', 'textarea'] as const)
      for (const field of document.getElementsByTagName(tag))
        if (run.secretFields.has(field)) run.secrets.addTyped(field.value);
    for (const note of run.beforeClose.splice(0)) this.recorder.observe('step', note);
    if (this.phase) run.change(this.phase, { end: this.phase.end ?? run.now() });
    run.closed = true;
    run.status = status;
    if (status === 'aborted') run.key.mount.aborted = true;
    run.emit('close', undefined);
  }

  private next(name: EventOf<'phase'>['name']): EventOf<'phase'> {
    const { run, phase } = this;
    if (phase && phase.end === undefined) run.change(phase, { end: run.now() });
    return (this.phase = run.add('phase', { name, label: run.runner && TEST_PHASES[name] }));
  }

  private enterStoryCode(name: 'loading' | 'playing'): void {
    const phase = this.next(name);
    this.run.storyContext = { owner: 'play', run: this.run.key, cause: () => phase };
    this.recorder.contexts.enter(this.run.storyContext);
  }
}
