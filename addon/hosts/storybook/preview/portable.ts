// Vitest runs a story through `composeStory`, without Storybook's preview, so nothing announces its phases.

/** The part of a portable story's context that tells its phases. */
export interface PortableContext {
  parameters: Record<string, unknown>;
  abortSignal?: AbortSignal;
}

export const isPortable = ({ parameters }: PortableContext): boolean => parameters.__isPortableStory === true;

/**
 * Calls `listener` as Storybook turns to the story's `afterEach` hooks, which it does right after play. The addon's
 * own hook would be too late: those of the story, its meta and other addons come first, and may take long.
 * Storybook asks whether the story was aborted before it calls any of them.
 */
export function beforeAfterEach({ abortSignal }: PortableContext, listener: () => void): void {
  if (!abortSignal) return;
  Object.defineProperty(abortSignal, 'aborted', {
    configurable: true,
    get(): boolean {
      // A play function may ask too.
      const callers = new Error().stack?.split('\n', 3).join() ?? '';
      if (callers.includes('applyAfterEach')) {
        Reflect.deleteProperty(abortSignal, 'aborted');
        listener();
      }
      return Reflect.get(AbortSignal.prototype, 'aborted', abortSignal) as boolean;
    },
  });
}
