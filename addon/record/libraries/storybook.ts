import { isCalledFrom, originOf, type PrivateFunction } from '../core/callers';
import { TOOLING } from '../core/context';
import { STORY, type Library } from '../core/library';
import type { Probe } from '../core/recorder';

/** The functions that render and unmount a story. In a static build, the run's phase identifies a render instead. */
const RENDERER: PrivateFunction = {
  name: /processActQueue|teardown/,
  packages: /^(?:storybook|@storybook\/.*)$/,
  inBundle: () => false,
};

const STORY_FUNCTION = /^(unboundStoryFn|hookified|storyFn|decoratedStoryFn|boundStoryFunction)$/;

type Props = { children?: { props?: Props }; originalStoryFn?: unknown } | null | undefined;

/** Storybook gives its story functions the story's context as their props. */
const isStoryContext = (props: Props): boolean => typeof props?.originalStoryFn === 'function';

const wrapsStory = (props: Props): boolean =>
  Boolean(props) && (isStoryContext(props) || wrapsStory(props!.children?.props));

const isComposedStory = (type: unknown): boolean => typeof type === 'function' && 'storyName' in type && 'load' in type;

const storybook: Library = {
  actOpener: (callers) => (isCalledFrom(callers, RENDERER) ? 'storybook' : undefined),

  wrapperName(name, type, props) {
    if (STORY_FUNCTION.test(name)) return isStoryContext(props) || isComposedStory(type) ? STORY : undefined;
    return (name === 'WithCallback' || 'showException' in (props ?? {})) && wrapsStory(props) ? name : undefined;
  },

  // A docs page can keep rendering, hidden, after the user has moved on to a story.
  ownsContainer: (container) => (container instanceof Element && !!container.closest('#storybook-docs')) || undefined,

  runsStory: ({ name, url }) => (/\bStoryRender\.runPhase$/.test(name) && originOf(url) !== 'project') || undefined,

  eventContext(event) {
    if (!(event instanceof MessageEvent) || event.target !== window || typeof event.data !== 'string') return undefined;
    return event.data.slice(0, 40).includes('storybook-channel') ? TOOLING : undefined;
  },
};

/** Separates Storybook's wrappers, `act` scopes and channel messages from the story's own. */
export const storybookProbe: Probe = { name: 'Storybook', install: (recorder) => recorder.addLibrary(storybook) };
