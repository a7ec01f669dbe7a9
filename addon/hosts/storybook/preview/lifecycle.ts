import { readParameters, type Settings } from '../../../diagnose/parameters';
import type { Context, Mount } from '../../../record/core/context';
import type { Recorder } from '../../../record/core/recorder';
import { Locator } from '../../../record/locate/locator';
import { SourceMaps } from '../../../record/locate/source-maps';
import type { PageApi } from '../shared/page-api';
import { projectFacts } from '../shared/project';
import { FEATURES } from './features';
import { beforeAfterEach, isPortable, type PortableContext } from './portable';
import { currentChannel, StorySession, type Channel, type StoryContext } from './story-session';

/** The parts of a story's context that the lifecycle needs, in addition to the parts that features see. */
export interface FullContext extends StoryContext, PortableContext {
  renderToCanvas?: () => Promise<void>;
  playFunction?: unknown;
  /** Storybook 9 and later. */
  userEvent?: { click?: { __originalFn__?: unknown } };
}

interface PhaseChange {
  storyId: string;
  newPhase: string;
  /** Storybook 9 and later. */
  renderId?: number;
}

const LEFT_BEHIND: Context = { owner: 'app', stale: true, ofDocs: true };

const REFRESHED = 'Fast Refresh applied your edit without running the play function. Remount the story to test it.';

/** Follows Storybook from story to story, and keeps one session going for the story on screen. */
export class Lifecycle implements PageApi {
  private readonly locator: Locator;
  private session?: StorySession;
  private disabledStory?: string;
  private channel?: Channel;
  /** The story's tree is mounted and has not been torn down. */
  private isShown = false;
  private loaded?: FullContext;
  /** True if the next portable story is the one under test. Any other is run by a story, and counts as part of it. */
  private expectsPortable = false;
  private test?: object;
  private renderId?: number;
  /** The latest phase event came from a render that Storybook abandoned, but whose play function kept running. */
  private isFromAbandonedRender = false;

  constructor(private readonly recorder: Recorder) {
    this.locator = new Locator(recorder, new SourceMaps(recorder, projectFacts()));
    if (recorder.react) recorder.react.onRefresh = () => this.onFastRefresh();
  }

  async result(...[storyId, options]: Parameters<PageApi['result']>): ReturnType<PageApi['result']> {
    if (this.disabledStory === storyId) return 'disabled';
    return this.session?.context.id === storyId ? this.session.result(options) : undefined;
  }

  /** Runs a portable story as a test. `run` resolves or rejects as it would without the addon. */
  async runPortable(run: () => Promise<void>): Promise<void> {
    const earlier = this.loaded;
    this.expectsPortable = true;
    const test = (this.test = {});
    try {
      await run();
      // Whichever hooks this version of Storybook has called, the story is over.
      if (this.test === test && this.loaded !== earlier) void this.settle();
    } catch (error) {
      // A story that has timed out can still throw while the next one runs.
      if (this.test === test && this.loaded !== earlier) {
        this.onFailure(this.session?.run.play === 'running' ? 'play' : 'story', error);
        void this.settle();
      }
      throw error;
    } finally {
      if (this.test === test && this.session) this.session.run.hostPausesAnimations = false;
    }
  }

  /** The story's first loader. Storybook also calls it when args or globals change. */
  load(context: FullContext): void {
    const { recorder, session } = this;
    // A project can list the addon's annotations twice.
    if (context === this.loaded || (isPortable(context) && !this.expectsPortable)) return;
    if (this.isOfLeftDocsPage(context)) return void recorder.contexts.enter(LEFT_BEHIND);
    this.loaded = context;
    this.expectsPortable = false;
    recorder.testModule?.loaded();
    this.listen();
    // New args or globals do not remount or run the play function, so a separate run would wrongly look clean.
    if (session?.context.id === context.id && (session.context as FullContext).abortSignal === context.abortSignal) {
      session.run.reloading = true;
      return this.watchRender(session, context);
    }

    void session?.phases.end();
    const settings = readParameters(context.parameters.actTimeline);
    this.session = undefined;
    this.isShown = false;
    this.disabledStory = settings.disable ? context.id : undefined;
    recorder.idle = context.viewMode !== 'story' ? 'docs' : settings.disable ? 'disabled' : undefined;
    if (recorder.idle) return;
    this.session = this.start(context, settings);
    this.watchRender(this.session, context);
    if (isPortable(context)) beforeAfterEach(context, () => this.afterEach(context));
    this.session.phases.load();
  }

  /** Returns the clean-up that Storybook calls before it unmounts the story. */
  beforeEach(context: FullContext): (() => Promise<void>) | undefined {
    if (this.isOfLeftDocsPage(context)) this.recorder.contexts.enter(LEFT_BEHIND);
    const mount = this.session?.run.key.mount;
    if (!mount || context !== this.loaded) return undefined;
    const { userEvent } = context;
    if (userEvent?.click && !userEvent.click.__originalFn__)
      context.userEvent = this.recorder.testModule?.watch(userEvent, ['userEvent']) ?? userEvent;
    return async () => {
      // When two renders of a story race, the teardown of the losing render also runs the winner's cleanups. So does a
      // portable story that is run from another story's play function.
      const isOver = isPortable(context) ? this.expectsPortable : context.abortSignal?.aborted;
      if (this.session?.run.key.mount !== mount || !isOver) return;
      this.isShown = false;
      await this.session.phases.tearDown();
    };
  }

  /**
   * Called before the story's first `afterEach` hook if we can detect that moment, and again as the addon's own hook.
   */
  afterEach(context: FullContext): void {
    const { session } = this;
    if (!isPortable(context) || context !== session?.context || session.run.hostPausesAnimations) return;
    // Storybook 9 and 10 pause animations around these hooks, so an exit animation can end only after them.
    session.run.hostPausesAnimations = true;
    // Load source maps while the hooks run. The maps from Vitest's dev server are too small to delay the story.
    session.use('source map', () => session.exporter.prepare());
    void this.settle();
  }

  /** If the user leaves a docs page while it loads, Storybook keeps rendering that page and its stories. */
  private isOfLeftDocsPage({ viewMode }: FullContext): boolean {
    return viewMode !== 'story' && (this.session?.context as FullContext | undefined)?.abortSignal?.aborted === false;
  }

  /** `shown` is given when the story's tree is already mounted, as after Fast Refresh. */
  private start(context: StoryContext, settings: Settings, shown?: Mount): StorySession {
    const { recorder, locator } = this;
    const mount = shown ?? { story: { id: context.id, title: context.title, name: context.name } };
    const session = new StorySession(context, { recorder, locator, settings, mount, isMounted: shown !== undefined });
    for (const [name, feature] of Object.entries(FEATURES)) session.use(name, () => feature(session));
    return session;
  }

  private settle(): Promise<void> | undefined {
    return this.session?.phases.settle();
  }

  private watchRender(current: StorySession, context: FullContext): void {
    const { renderToCanvas } = context;
    if (!renderToCanvas) return;
    // React's `act` leaves a message port open, which keeps this function in memory forever. The run must still be
    // freed.
    const weak = new WeakRef(current);
    context.renderToCanvas = async () => {
      const session = weak.deref();
      if (!session) return renderToCanvas();
      const beforeRender = session.waitBefore('render');
      if (beforeRender) await beforeRender;
      session.phases.render();
      try {
        await renderToCanvas();
      } finally {
        session.phases.rendered();
      }
      if (this.session === session && this.recorder.run === session.run) this.isShown = true;
      const beforePlay = session.waitBefore('play');
      if (beforePlay) await beforePlay;
      if (isPortable(context) && context.playFunction) session.phases.play();
    };
  }

  private onPhase({ storyId, newPhase, renderId }: PhaseChange): void {
    const { session } = this;
    if (newPhase === 'loading') this.renderId = renderId;
    this.isFromAbandonedRender = this.renderId !== undefined && renderId !== this.renderId;
    if (this.isFromAbandonedRender) return;
    if (!session || session.context.id !== storyId || this.recorder.run !== session.run) return;
    if (newPhase === 'playing') return session.phases.play();
    if (newPhase === 'errored') session.phases.fail();
    const isPlayOver = newPhase === 'played' || newPhase === 'errored';
    // A rerender for changed args can complete while the play function is running.
    const isWithoutPlay =
      /^(completing|completed|afterEach|finished)$/.test(newPhase) && session.run.play !== 'running';
    if (isPlayOver || isWithoutPlay) void this.settle();
  }

  private onFailure(type: 'play' | 'story', error: unknown): void {
    if (!this.session || this.isFromAbandonedRender || this.recorder.run !== this.session.run) return;
    this.session.phases.fail({ type, error });
  }

  private onFastRefresh(): void {
    const { session } = this;
    if (!session?.run.closed || !this.isShown) return;
    void session.phases.end();
    this.session = this.start(session.context, session.settings, session.run.key.mount);
    if (session.run.play !== 'not-started' || session.run.experiment === REFRESHED)
      this.session.run.experiment ??= REFRESHED;
    void this.settle();
  }

  private listen(): void {
    const channel = currentChannel();
    if (!channel || channel === this.channel) return;
    this.channel = channel;
    channel.on('storyRenderPhaseChanged', (change) => this.onPhase(change));
    channel.on('playFunctionThrewException', (error) => this.onFailure('play', error));
    channel.on('storyErrored', ({ title }: { title: string }) => this.onFailure('story', title));
    channel.on('storyThrewException', (error: Error) => {
      // Without `throwPlayFunctionExceptions: false`, Storybook reports a play function's error twice.
      const reported = this.session?.run.events.some((event) => event.kind === 'error' && event.type === 'play');
      if (!reported) this.onFailure('story', error);
    });
  }
}
