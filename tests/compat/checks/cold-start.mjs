// The first session on a dev server, in a Storybook whose stories import nothing of the addon's or of the test module.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../commands.mjs';
import { NAME, withAddonEntry } from '../set-up.mjs';
import { expect, inPage, openPreview, traceOf } from './browser.mjs';
import { withDevServer } from './dev-server.mjs';

const CONFIG = '.storybook-cold';

function writeStorybook({ folder }, entry) {
  cpSync(new URL('../template/cold', import.meta.url), join(folder, 'cold'), { recursive: true });
  const main = readFileSync(join(folder, '.storybook/main.ts'), 'utf8');
  const stories = "stories: ['../cold/*.mdx', '../cold/*.stories.tsx']";
  mkdirSync(join(folder, CONFIG), { recursive: true });
  writeFileSync(join(folder, CONFIG, 'main.ts'), withAddonEntry(main, entry).replace(/stories: \[.*?\]/s, stories));
  rmSync(join(folder, 'node_modules/.cache/storybook'), { recursive: true, force: true });
}

async function checkLoadedOnce(page, url) {
  await page.goto(`${url}/?path=/story/plain--still&addonPanel=act-timeline/panel`);
  await expect(page.locator('.atl-status')).toHaveText('Clean');
  await expect(page.getByRole('tab', { name: /Act Timeline/ })).toHaveCount(1);
  const [manager, preview] = await Promise.all(
    ['index', 'iframe'].map(async (name) => (await fetch(`${url}/${name}.html`)).text()),
  );
  expect(manager.match(/import '[^']*act-timeline[^']*'/g)).toHaveLength(1);
  expect(preview.match(/sourceURL=act-timeline-recorder/g)).toHaveLength(1);
  const ourLoaders = () =>
    globalThis.__STORYBOOK_PREVIEW__.storyStoreValue.projectAnnotations.loaders.filter((load) => load.actTimeline)
      .length;
  expect(await page.frame('storybook-preview-iframe').evaluate(ourLoaders)).toBe(1);
}

async function checkLines(page, url) {
  await openPreview(page, url);
  const linesOf = async (id) =>
    (await traceOf(page, id)).events
      .filter(({ kind, sleep }) => kind === 'step' || sleep)
      .map(({ source }) => `${source?.file}:${source?.line}`);
  expect(await linesOf('lamp--sleeps')).toEqual([17, 19, 20].map((line) => `cold/Lamp.stories.tsx:${line}`));
  expect(await linesOf('plain--sleeps')).toEqual([7, 9, 10].map((line) => `cold/Plain.stories.tsx:${line}`));
}

async function checkDocs(page, url) {
  await page.goto(`${url}/?path=/docs/page--docs`);
  const flow = page.frameLocator('#storybook-preview-iframe').getByRole('figure', { name: 'Async flow: Sleeps' });
  await expect(flow.locator('iframe').last().contentFrame().locator('body')).toContainText('Lit');
}

/** `fix` adds such imports. */
async function checkNewImports({ folder, dependencies }, page, url) {
  const testModule = '@storybook/test' in dependencies ? '@storybook/test' : 'storybook/test';
  const modules = [testModule, `${NAME}/test`, NAME];
  const imports = modules.map((name, at) => `import * as module${at} from '${name}';\n`).join('');
  const story =
    'export const Imports = { render: () => [typeof module0.waitFor, typeof module1.act, typeof module2.default].join() };';
  await page.goto(`${url}/?path=/story/plain--still`);
  const file = join(folder, 'cold/Plain.stories.tsx');
  writeFileSync(file, `${imports}${readFileSync(file, 'utf8')}\n${story}\n`);
  await page.getByText('Imports', { exact: true }).click();
  await expect(page.frameLocator('#storybook-preview-iframe').getByText('function,function,function')).toBeVisible();
}

async function checkFix(project, url) {
  const { output } = await attempt(project, ['act-timeline', 'fix', '--url', url, '--stories', 'lamp--*']);
  expect(output).toMatch(/^- +await new Promise/m);
  expect(output).toMatch(/repaired in 1 file, 0 left/);
}

/** `entry` is what stands for the addon in main.ts. */
export async function checkColdStart(project, entry = NAME) {
  writeStorybook(project, entry);
  const reloads = [];
  // After it has bundled a dependency that it found late, Vite names no file that caused the reload.
  const isForDependency = (text) => /"type":"full-reload"/.test(text) && !/"triggeredBy"/.test(text);
  const watch = async (page) =>
    page.on('websocket', (socket) =>
      socket.on('framereceived', ({ payload }) => isForDependency(String(payload)) && reloads.push(page.url())),
    );
  const onVite = (url) => [
    (page) => checkDocs(page, url),
    () => checkFix(project, url),
    (page) => checkNewImports(project, page, url),
    async () => expect(reloads, 'the pages that Vite reloaded').toEqual([]),
  ];
  try {
    await withDevServer(project, ['--config-dir', CONFIG], (url) =>
      inPage(
        project,
        'cold',
        watch,
        (page) => checkLoadedOnce(page, url),
        (page) => checkLines(page, url),
        ...(project.dependencies.vite ? onVite(url) : []),
      ),
    );
  } finally {
    for (const name of ['cold', CONFIG]) rmSync(join(project.folder, name), { recursive: true });
  }
}
