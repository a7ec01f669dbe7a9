import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { afterEach, expect, it, vi } from 'vitest';
import { trace } from '../tests/runner/sample-traces';
import { scratchFolder } from '../tests/runner/scratch-folder';
import { createHooks } from './create-hooks';

const { story } = trace('a');
const pageThat = (evaluate: () => Promise<string>) =>
  ({ evaluate, context: () => ({ browser: () => undefined }) }) as unknown as Page;
const leaving = pageThat(() => Promise.reject(new Error('Execution context was destroyed')));

/** Gives the hooks the runner's globals, whose new page knows the story to have this `test`. */
function stubRunner(test: string) {
  const resetPage = vi.fn();
  vi.stubGlobal('jestPlaywright', { resetPage });
  vi.stubGlobal('__sbSetupPage', vi.fn());
  vi.stubGlobal(
    'page',
    pageThat(async () => JSON.stringify({ recorder: true, annotations: true, test })),
  );
  return resetPage;
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

it("lets the runner retry a story whose page left, and then passes it under 'todo' with a new page", async () => {
  const [resetPage, outputDir] = [stubRunner('todo'), scratchFolder()];
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const { postVisit } = createHooks({ outputDir });
  await expect(postVisit!(leaving, story)).rejects.toThrow('Execution context was destroyed');
  await postVisit!(leaving, story);
  expect(resetPage).toHaveBeenCalledOnce();
  expect(log).toHaveBeenCalledWith(expect.stringContaining('The page was lost'));
  expect(JSON.parse(readFileSync(join(outputDir, 'traces/a.json'), 'utf8')).unobserved).toHaveLength(1);
});

it("fails it under 'error', in words that do not make the runner try yet again", async () => {
  stubRunner('error');
  const { postVisit } = createHooks({ outputDir: scratchFolder() });
  await postVisit!(leaving, story).catch(() => {});
  await expect(postVisit!(leaving, story)).rejects.toThrow(/^(?![^]*context was destroyed)[^]*The page was lost/);
});

it("starts the user's postVisit before the settle window has closed", async () => {
  let close!: (json: string) => void;
  const page = pageThat(() => new Promise((resolve) => (close = resolve)));
  const postVisit = vi.fn(async () => close(JSON.stringify(trace('a'))));
  await createHooks({ outputDir: scratchFolder(), postVisit }).postVisit!(page, story);
  expect(postVisit).toHaveBeenCalledWith(page, story);
});
