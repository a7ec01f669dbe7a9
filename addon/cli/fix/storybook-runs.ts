import { basename, posix } from 'node:path';
import type { Trace } from '../../trace/trace';
import { Driver } from '../hunt/driver';
import { fetchStories, selectStories } from '../hunt/stories';
import { EDITS_COOKIE, EDITS_HEADER, FIX_PARAMETER } from '../../hosts/storybook/shared/edits-protocol';
import { withCopies, type TestRuns } from './test-runs';

/** Why this Storybook cannot run a story that is edited in memory, if it cannot. */
export async function whyNoEdits(url: string, signal: AbortSignal): Promise<string | undefined> {
  const { headers } = await fetch(`${url}@vite/client`, { signal });
  return headers.has(EDITS_HEADER)
    ? undefined
    : `${url} cannot serve an edited story. Use a Storybook that runs with "storybook dev" on Vite and has the addon.`;
}

/** The runs of a Storybook's stories. */
export async function storybookRuns(url: string, globs: string[], signal: AbortSignal): Promise<TestRuns> {
  const all = await fetchStories(url, signal);
  const selected = selectStories(all, globs, { index: 1, count: 1 }).map(({ id }) => id);
  const fileOf = new Map(all.map(({ id, importPath }) => [id, importPath && posix.normalize(importPath)]));
  const refusal = await whyNoEdits(url, signal);
  if (refusal) throw new Error(refusal);
  const driver = new Driver(url, 60_000, signal);
  driver.query = `&${FIX_PARAMETER}=1`;
  const known = new Set(selected);

  async function run(ids: string[], schedules: Record<string, string>): Promise<Map<string, Trace>> {
    const traces = new Map<string, Trace>();
    for (const id of ids) {
      const trace = await driver.run(id, schedules[id]).catch(() => signal.throwIfAborted());
      if (typeof trace === 'object') traces.set(id, trace);
    }
    return traces;
  }

  return {
    async plain() {
      await driver.check();
      return { traces: await run(selected, {}), problems: [] };
    },
    addFiles(files) {
      const added = all.map(({ id }) => id).filter((id) => !known.has(id) && files.includes(fileOf.get(id)!));
      for (const id of added) known.add(id);
      driver.cookie = undefined;
      return run(added, {});
    },
    fileOf: ({ story }) => fileOf.get(story.id) ?? '',
    runsSingly: true,
    edited: (texts, schedules, ids) =>
      withCopies(texts, (folder) => {
        driver.cookie = { name: EDITS_COOKIE, value: basename(folder) };
        return run([...ids], schedules);
      }),
    close: () => driver.close(),
  };
}
