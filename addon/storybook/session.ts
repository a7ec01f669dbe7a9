import type { Recorder, Run } from '../record/api';
import type { Trace } from '../trace/trace';
import type { ResultOptions } from './page-api';

/** The part of Storybook's channel that is the same in every version. */
export interface Channel {
  emit(event: string, ...payload: unknown[]): void;
  on(event: string, listener: (payload: never) => void): void;
  off(event: string, listener: (payload: never) => void): void;
}

/** The part of Storybook's story context that is the same in every version. */
export interface StoryContext {
  id: string;
  title: string;
  name: string;
  viewMode: string;
  parameters: Record<string, unknown>;
  globals: Record<string, unknown>;
  canvasElement: HTMLElement;
}

/** One run of a story, as the addon's features see it. */
export interface Session {
  readonly recorder: Recorder;
  readonly run: Run;
  readonly context: StoryContext;
  readonly channel: Channel | undefined;
  /** No panel is listening: the test-runner, Vitest, the hunt or a docs block runs the story. */
  readonly headless: boolean;
  /** Adds fields to the finished trace, which has its findings by then. `options` is absent for the panel's copy. */
  extend(fields: (trace: Trace, options?: ResultOptions) => Partial<Trace>): void;
  /** Has the story's render, or its play function, wait for this. Call it as the feature starts. */
  before(phase: 'render' | 'play', wait: () => Promise<void> | undefined): void;
}

/** Starts with each run, before the story's loaders, and cleans up on the run's `end`. */
export type Feature = (session: Session) => void;
