import type { EventOf } from '../trace/events';
import { actFlag } from './act-flag';
import { isSecretField } from './describe-element';
import { letAllGo, recordUnfinished } from './probes/open-requests';
import { watchScreen } from './probes/sights';
import { markMisuse, noteOpenActs } from './react/act';
import { forgetCommits } from './react/commits';
import { forgetRendered } from './react/hooks';
import { forgetRun } from './react/roots';
import { active, Recording } from './recording';
import { scopes, TOOLING, type Lineage } from './scope';
import { settleWindow } from './settle';

/** Takes a run through its phases. Each method is called from the flow of the code that it announces. */
export class Phases {
  readonly run: Recording;
  private phase?: EventOf<'phase'>;
  private settling?: Promise<void>;
  private failed = false;
  private isEarlierActOpen?: () => boolean;

  constructor(lineage: Lineage, canvas: Element, isMounted: boolean) {
    this.run = active.run = new Recording(lineage);
    this.run.mounted = isMounted;
    watchScreen(this.run, canvas);
    if (!isMounted) this.isEarlierActOpen = noteOpenActs();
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
    scopes.enter(TOOLING);
  }

  rendered(): void {
    const { run } = this;
    if (run.rendering) run.change(run.rendering, { end: run.now() });
    run.rendering = undefined;
    // Not before now: on a hot reload, Storybook's own scope around a render that it gave up is open at the start.
    if (this.isEarlierActOpen?.()) {
      run.cannotObserve(
        'An act scope from an earlier story is still open, so React treats every update as inside it.',
        'Await every async act in the story that ran before this one, then reload the page.',
      );
    }
  }

  play(): void {
    this.rendered();
    if (this.run.play !== 'not-started' || this.settling) return scopes.enter(this.run.storyScope);
    this.run.play = 'running';
    this.run.restingFlag = actFlag();
    this.enterStoryCode('playing');
  }

  fail(): void {
    this.failed = true;
    if (this.run.closed) this.run.status = 'failed';
  }

  /** Play is over, or there is none. Resolves when the settle window has closed. */
  settle(limit: number): Promise<void> {
    const { run } = this;
    scopes.enter(TOOLING);
    if (this.settling) return this.settling;
    this.rendered();
    if (run.play === 'running') run.play = 'over';
    const [outermost] = run.acts.map((act) => act());
    if (outermost?.opener === 'explicit') markMisuse(run, outermost, 'not-awaited');
    this.next('settling');
    return (this.settling = settleWindow(run, limit).then(() => this.close(this.failed ? 'failed' : 'passed')));
  }

  /** Storybook is about to unmount the story. */
  async tearDown(): Promise<void> {
    await this.end();
    await letAllGo();
  }

  /** Recording stops: the story is gone, or runs anew. */
  async end(): Promise<void> {
    const { run } = this;
    if (active.run !== run) return;
    this.close(this.failed ? 'failed' : this.settling ? 'passed' : 'aborted');
    run.emit('end', undefined);
    active.run = undefined;
    forgetRun();
    forgetCommits();
    forgetRendered();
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
    if (status === 'failed') recordUnfinished(run);
    for (const field of document.querySelectorAll('input')) if (isSecretField(field)) run.secrets.add(field.value);
    if (this.phase) run.change(this.phase, { end: this.phase.end ?? run.now() });
    run.closed = true;
    run.status = status;
    if (status === 'aborted') run.key.lineage.aborted = true;
    run.emit('close', undefined);
  }

  private next(name: EventOf<'phase'>['name']): EventOf<'phase'> {
    const { run, phase } = this;
    if (phase && phase.end === undefined) run.change(phase, { end: run.now() });
    return (this.phase = run.add('phase', { name }));
  }

  private enterStoryCode(name: 'loading' | 'playing'): void {
    const phase = this.next(name);
    this.run.storyScope = { owner: 'play', run: this.run.key, cause: () => phase };
    scopes.enter(this.run.storyScope);
  }
}
