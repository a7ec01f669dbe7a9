import { judge } from '../../../diagnose/gate';
import type { Lifecycle } from '../preview/lifecycle';
import { NO_ANNOTATIONS, NO_RECORDER } from '../shared/half-loaded';
import type { ResultOptions } from '../../../session/session';
import type { Trace } from '../../../trace/trace';
import { unobservedTrace } from '../headless/fetch-trace';
import type { Commands, FileOptions } from './protocol';

interface ComposedStory {
  id: string;
  storyName: string;
  parameters: { actTimeline?: { test?: unknown; disable?: unknown } };
  run(...args: unknown[]): Promise<void>;
}

/** Vitest's test context. Storybook's test sets `story` on it, and then runs that story. */
export interface TestContext {
  story?: ComposedStory;
  task: {
    name: string;
    meta: { storyId?: string; reports?: { type: string; [field: string]: unknown }[] };
    result?: { state: string; retryCount?: number };
  };
}

const REPORT = 'act-timeline';
const TIMED_OUT = 'The test ended before the story did: it timed out.';
// We leave the actual error out of the trace, because it has not been redacted.
const FAILED_ELSEWHERE = "Vitest or one of the project's hooks failed it. Vitest's log has the reason.";

const lifecycle = (): Lifecycle | undefined => globalThis.__ACT_TIMELINE__ as Lifecycle | undefined;

/** Follows one Vitest test, which may run a story. */
export class StoryTest {
  private story?: ComposedStory;
  private state: 'waiting' | 'running' | 'over' = 'waiting';
  /** The pending write of a trace with nothing to report. The next test does not need to wait for it. */
  storing?: Promise<void>;

  constructor(private readonly context: TestContext) {
    Object.defineProperty(context, 'story', {
      configurable: true,
      enumerable: true,
      get: () => this.story,
      set: (story: ComposedStory) => this.watch(story),
    });
  }

  /** Stores and judges the trace. Throws the resulting message if the test fails, and prints it otherwise. */
  async conclude(commands: Commands, { snapshots, inBaseline }: FileOptions): Promise<void> {
    const { story, state } = this;
    if (!story || state === 'waiting' || story.parameters.actTimeline?.disable === true) return;
    const { result } = this.context.task;
    const failure = state === 'running' ? TIMED_OUT : result?.state === 'fail' ? FAILED_ELSEWHERE : undefined;
    const trace = await this.traceOf(story, { snapshots, now: state === 'running' });
    const concluding = commands.actTimelineConclude({
      trace: JSON.stringify(failure && trace.events.length === 0 ? { ...trace, status: 'failed' } : trace),
      attempt: (result?.retryCount ?? 0) + 1,
      failure,
    });
    if (!failure && judge(trace).message === '' && !inBaseline.includes(trace.story.id)) {
      this.storing = concluding.then(({ message }) => void (message && console.log(message)));
      // The file's last hook reports a rejection.
      this.storing.catch(() => {});
      return this.report(trace, false, '');
    }
    const { failed, message } = await concluding;
    this.report(trace, failed, message);
    if (message === '') return;
    // We clear the stack, which would show only this file.
    if (failed || failure) throw Object.assign(new Error(message), { stack: '' });
    console.log(message);
  }

  /** Adds our result to Storybook's test report directly, since `reporting` is read before the settle window closes. */
  private report({ findings, unobserved, counts }: Trace, failed: boolean, message: string): void {
    const { meta } = this.context.task;
    const status = failed ? 'failed' : message === '' ? 'passed' : 'warning';
    const result = { findings, unobserved, counts };
    meta.reports = [
      ...(meta.reports ?? []).filter(({ type }) => type !== REPORT),
      { type: REPORT, version: 1, status, result },
    ];
  }

  private watch(story: ComposedStory): void {
    const { run } = (this.story = story);
    story.run = (...args) => {
      this.state = 'running';
      const start = (): Promise<void> => run(...args);
      return (lifecycle()?.runPortable(start) ?? start()).finally(() => (this.state = 'over'));
    };
  }

  private async traceOf(story: ComposedStory, options: ResultOptions): Promise<Trace> {
    const { name, meta } = this.context.task;
    const id = meta.storyId ?? story.id;
    const trace = await lifecycle()?.result(story.id, options);
    if (!trace || trace === 'disabled') {
      const reason = globalThis.__ACT_TIMELINE_RECORDER__ ? NO_ANNOTATIONS : NO_RECORDER;
      return unobservedTrace({ id, title: id.split('--')[0]!, name }, reason, story.parameters.actTimeline?.test);
    }
    // All tests of one story (`Story.test`) are composed with the story's id, so we set the test's own id here.
    return id === story.id ? trace : { ...trace, story: { ...trace.story, id, name } };
  }
}
