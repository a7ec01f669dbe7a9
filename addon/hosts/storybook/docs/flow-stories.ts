import { createContext, useContext, type Context } from 'react';

export interface FlowStory {
  id: string;
  name: string;
}

/** The part of Storybook's docs context that is the same in every version. */
interface DocsContext {
  resolveOf(of: unknown): { type: string; story?: FlowStory };
}

const NO_DOCS = createContext<DocsContext | null>(null);

/** The doc blocks have moved between packages, but every Storybook version keeps their context on this global. */
export function useDocsContext(): DocsContext | null {
  return useContext((globalThis as { __DOCS_CONTEXT__?: Context<DocsContext | null> }).__DOCS_CONTEXT__ ?? NO_DOCS);
}

/** Returns the distinct stories in the `of` prop, or an error message. The default is the page's first story. */
export function resolveStories(docs: DocsContext | null, props: { of?: unknown }): FlowStory[] | string {
  if (!docs) return 'AsyncFlow works only on a docs page: in MDX, or in the page template of autodocs.';
  const given = 'of' in props ? props.of : 'story';
  const list: unknown[] = Array.isArray(given) ? given : [given];
  if (list.length === 0) return 'of is an empty list. Give it at least one story.';

  const stories = new Map<string, FlowStory>();
  for (const [index, item] of list.entries()) {
    const which = Array.isArray(given) ? `of[${index}]` : 'of';
    if (item === undefined || item === null)
      return `${which} is ${item}. Is the story's name spelled as it is exported?`;
    try {
      const { story } = docs.resolveOf(item);
      if (!story) {
        return `${which} is not a story that this page knows. Pass a story's export, as in of={Stories.Success}, not a component, a meta or an id.`;
      }
      stories.set(story.id, { id: story.id, name: story.name });
    } catch (error) {
      return error instanceof Error ? error.message : String(error);
    }
  }
  return [...stories.values()];
}
