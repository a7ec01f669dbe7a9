import { TOOLING } from '../core/context';
import type { Library } from '../core/library';
import type { Probe } from '../core/recorder';

const STORY_FUNCTION = /^(unboundStoryFn|hookified|storyFn|decoratedStoryFn|boundStoryFunction)$/;

const storybook: Library = {
  actOpener: (stack) => (/processActQueue|teardown/.test(stack) ? 'storybook' : undefined),

  wrapperName(name, props) {
    if (STORY_FUNCTION.test(name)) return 'Story';
    return name === 'WithCallback' || 'showException' in (props ?? {}) ? name : undefined;
  },

  runsStory: (name) => /\bStoryRender\.runPhase$/.test(name) || undefined,

  eventContext(event) {
    if (!(event instanceof MessageEvent) || event.target !== window || typeof event.data !== 'string') return undefined;
    return event.data.slice(0, 40).includes('storybook-channel') ? TOOLING : undefined;
  },
};

/** Tells the renderer's wrappers and `act` scopes, and the channel's messages, from the story's. */
export const storybookProbe: Probe = { name: 'Storybook', install: (recorder) => recorder.addLibrary(storybook) };
