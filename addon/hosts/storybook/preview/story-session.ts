import { Session, type SessionOptions } from '../../../session/session';
import { projectFacts } from '../shared/project';

const SWITCHED_REACT =
  'The addon switched this build to development React, where StrictMode renders and runs effects twice. ' +
  "To check whether that fails the story, build with the addon's option developmentBuild: false.";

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
  args: Record<string, unknown>;
  globals: Record<string, unknown>;
  canvasElement: HTMLElement;
}

export const currentChannel = (): Channel | undefined => Reflect.get(globalThis, '__STORYBOOK_ADDONS_CHANNEL__');

function hasPanel(): boolean {
  try {
    return window.parent !== window && '__STORYBOOK_ADDONS_MANAGER' in window.parent;
  } catch {
    // Access fails when another Storybook shows this one through composition.
    return true;
  }
}

/** One run of a story, with the parts that are specific to Storybook. */
export class StorySession extends Session {
  readonly channel = currentChannel();
  /** No panel is listening: the test-runner, Vitest, the hunt or a docs block runs the story. */
  readonly headless = !hasPanel();

  constructor(
    readonly context: StoryContext,
    options: Omit<SessionOptions, 'canvas'>,
  ) {
    const { fileName } = context.parameters;
    const file = typeof fileName === 'string' ? fileName.replace(/^\.\//, '') : undefined;
    const { testModule, switchedReact } = projectFacts();
    super({ ...options, canvas: context.canvasElement, testModule, file });
    const features = Reflect.get(globalThis, 'FEATURES') as { developmentModeForBuild?: boolean } | undefined;
    if (switchedReact && !features?.developmentModeForBuild)
      this.extend(({ status }) => (status === 'failed' ? { buildNote: SWITCHED_REACT } : {}));
  }
}

/** Starts with each run, before the story's loaders, and cleans up on the run's `end`. */
export type Feature = (session: StorySession) => void;
