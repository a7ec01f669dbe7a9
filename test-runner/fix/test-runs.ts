import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Trace } from '../../addon/trace/trace';
import { Driver } from '../hunt/driver';
import { fetchStories, selectStories } from '../hunt/stories';
import { LOOK } from '../jsdom/schedules';
import { TestCommand } from '../jsdom/test-command';
import { EDITS_COOKIE, EDITS_FOLDER, EDITS_HEADER, EDITS_LIST, OVERLAY } from './protocol';

/** Runs the tests or stories, as they are and with edits. Both give the traces by id. */
export interface TestRuns {
  plain(): Promise<Map<string, Trace>>;
  /** `texts` are by path. `titles` are those of the stories or tests that the edits may bear on. */
  edited(
    texts: Map<string, string>,
    schedules: Record<string, string>,
    titles: Set<string>,
  ): Promise<Map<string, Trace>>;
  close(): Promise<void>;
}

async function withCopies<Result>(
  texts: Map<string, string>,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), EDITS_FOLDER));
  try {
    const copies = [...texts].map(([path, text], at) => {
      writeFileSync(join(folder, `${at}`), text);
      return [path, join(folder, `${at}`)];
    });
    writeFileSync(join(folder, EDITS_LIST), JSON.stringify(Object.fromEntries(copies)));
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function commandRuns(words: string[], signal: AbortSignal): TestRuns {
  const command = new TestCommand(words, signal);
  const preload = `--require ${JSON.stringify(fileURLToPath(new URL('overlay.cjs', import.meta.url)))}`;
  let timeout = Infinity;
  return {
    async plain() {
      const began = performance.now();
      const { traces } = await command.first(timeout, { [LOOK]: '1' });
      timeout = 120_000 + 10 * (performance.now() - began);
      return traces;
    },
    edited: (texts, schedules) =>
      withCopies(texts, async (folder) => {
        const env = {
          [OVERLAY]: join(folder, EDITS_LIST),
          NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${preload}`,
        };
        return (await command.run(schedules, timeout, env)).traces;
      }),
    close: async () => {},
  };
}

export async function storybookRuns(url: string, globs: string[], signal: AbortSignal): Promise<TestRuns> {
  const stories = selectStories(await fetchStories(url, signal), globs, { index: 1, count: 1 });
  const { headers } = await fetch(`${url}@vite/client`, { signal });
  if (!headers.has(EDITS_HEADER))
    throw new Error(`${url} cannot serve an edited story. It has to be storybook dev, on Vite, with the addon.`);
  const driver = new Driver(url, 60_000, signal);
  const before = new Map<string, Trace>();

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
      for (const [id, trace] of await run(
        stories.map(({ id }) => id),
        {},
      ))
        before.set(id, trace);
      return before;
    },
    edited: (texts, schedules, titles) =>
      withCopies(texts, async (folder) => {
        driver.cookie = { name: EDITS_COOKIE, value: basename(folder) };
        const near = stories.filter(({ title }) => titles.has(title)).map(({ id }) => id);
        const others = [...before].filter(([id]) => !near.includes(id));
        return new Map([...others, ...(await run(near, schedules))]);
      }),
    close: () => driver.close(),
  };
}
