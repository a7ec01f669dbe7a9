// Vitest runs a story through `composeStory`, without Storybook's preview, so no phase events are emitted.

/** The part of a portable story's context that we use to detect its phases. */
export interface PortableContext {
  parameters: Record<string, unknown>;
  abortSignal?: AbortSignal;
}

export const isPortable = ({ parameters }: PortableContext): boolean => parameters.__isPortableStory === true;

/**
 * Calls `listener` just before the story's `afterEach` hooks, which run right after the play function. The addon's own
 * hook would be too late, because the hooks of the story, its meta and other addons run first and may be slow. We
 * detect the moment because Storybook reads `abortSignal.aborted` before it calls any of them.
 */
export function beforeAfterEach({ abortSignal }: PortableContext, listener: () => void): void {
  if (!abortSignal) return;
  Object.defineProperty(abortSignal, 'aborted', {
    configurable: true,
    get(): boolean {
      // A play function may also read `aborted`, so check the caller.
      const callers = new Error().stack?.split('\n', 3).join() ?? '';
      if (callers.includes('applyAfterEach')) {
        Reflect.deleteProperty(abortSignal, 'aborted');
        listener();
      }
      return Reflect.get(AbortSignal.prototype, 'aborted', abortSignal) as boolean;
    },
  });
}
