import picomatch from 'picomatch';
import * as v from 'valibot';
import { suspicion } from '../../hunt/ranking';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import type { Shard } from '../../store/hunt-file';

const IndexSchema = v.object({
  entries: v.record(
    v.string(),
    v.object({
      type: v.string(),
      id: v.string(),
      title: v.string(),
      name: v.string(),
      importPath: v.optional(v.string()),
      tags: v.optional(v.array(v.string())),
    }),
  ),
});

/**
 * Generous, because a dev server may still be building its index. A server that never answers must not hang the hunt.
 */
const INDEX_TIMEOUT_MS = 30_000;

/** The stories of a Storybook that are not tagged `!test`. Throws, with the reason, if there is no Storybook there. */
export async function fetchStories(url: string, signal?: AbortSignal): Promise<(Story & { importPath?: string })[]> {
  const address = `${url}index.json`;
  const request = new AbortController();
  const giveUp = setTimeout(
    () => request.abort(new Error(`no response in ${INDEX_TIMEOUT_MS / 1000} s`)),
    INDEX_TIMEOUT_MS,
  );
  signal?.addEventListener('abort', () => request.abort(signal.reason), { signal: request.signal });
  try {
    const response = await fetch(address, { signal: request.signal }).catch((error: Error) => {
      const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw new Error(`Could not reach ${url}: ${message || code}. Is Storybook running there?`);
    });
    if (!response.ok) throw new Error(`There is no Storybook at ${url}: ${address} answered ${response.status}.`);
    const index = v.safeParse(IndexSchema, await response.json().catch(() => undefined));
    if (!index.success) throw new Error(`There is no Storybook at ${url}: ${address} is not an index of stories.`);
    return Object.values(index.output.entries)
      .filter(({ type, tags }) => type === 'story' && (tags?.includes('test') ?? true))
      .map(({ id, title, name, importPath }) => ({ id, title, name, importPath }));
  } finally {
    clearTimeout(giveUp);
    request.abort();
  }
}

/** One shard of the stories whose ids fit. Throws if none fits at all, so that a typo is never a clean hunt. */
export function selectStories(stories: Story[], globs: string[], { index, count }: Shard): Story[] {
  const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const included = globs.filter((glob) => !glob.startsWith('!'));
  const fits = picomatch(included.length > 0 ? included : '*', { ignore: excluded });
  const fitting = stories.filter(({ id }) => fits(id));
  if (fitting.length === 0) {
    throw new Error(
      stories[0]
        ? `No id matches ${globs.join(' or ')}. Ids look like ${stories[0].id}.`
        : 'This Storybook has no stories to test.',
    );
  }
  return fitting
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .filter((_, position) => position % count === index - 1)
    .map(({ id, title, name }) => ({ id, title, name }));
}

/** A story with no trace may have anything, so it comes before those with nothing suspicious. */
export function likeliestFirst(stories: Story[], traces: ReadonlyMap<string, Trace>): Story[] {
  const scores = new Map(stories.map(({ id }) => [id, traces.has(id) ? suspicion(traces.get(id)!) : Number.MIN_VALUE]));
  return stories.toSorted((a, b) => scores.get(b.id)! - scores.get(a.id)!);
}
