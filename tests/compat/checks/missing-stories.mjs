// `failures --write` and "Save as story" add stories that pass, in each format, and add them only once.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt, run } from '../commands.mjs';
import { expect, inPage } from './browser.mjs';
import { withDevServer } from './dev-server.mjs';

const TEMPLATE = fileURLToPath(new URL('../template/missing-stories', import.meta.url));

const WRITTEN = {
  Cellar: ['Loading', 'ErrorState', 'Empty'],
  List: ['Loading', 'ErrorState', 'Empty'],
  Menu: ['Error', 'DishesLoading', 'DishesEmpty', 'WinesLoading', 'WinesError', 'WinesEmpty'],
  Order: ['Loading', 'ErrorState'],
};

function writeStories({ overlays, renames = {} }, folder) {
  mkdirSync(folder, { recursive: true });
  for (const from of [TEMPLATE, join(TEMPLATE, overlays.includes('factories') ? 'factories' : 'msw-2')]) {
    for (const name of readdirSync(from).filter((one) => one.endsWith('.tsx'))) {
      const text = readFileSync(join(from, name), 'utf8');
      const renamed = Object.entries(renames).reduce((all, [old, next]) => all.replaceAll(old, next), text);
      // One file is as an editor on Windows saves it.
      writeFileSync(
        join(folder, name),
        name.startsWith('Order') ? `\ufeff${renamed.replaceAll('\n', '\r\n')}` : renamed,
      );
    }
  }
}

const saveFromPanel = (url) => async (page) => {
  await page.goto(`${url}/?path=/story/missing-menu--full&addonPanel=act-timeline/panel`);
  await page.getByRole('button', { name: 'Try failures' }).click();
  await expect(page.getByText('From a run of Full')).toBeVisible();
  await page.getByRole('button', { name: 'Save as story' }).first().click();
  await expect(page.getByText('Saved as the story Error.')).toBeVisible();
  await expect(page.locator('[data-item-id="missing-menu--error"]').first()).toBeVisible();
};

export async function checkMissingStories(project) {
  const folder = join(project.folder, 'src/missing');
  const read = () => Object.keys(WRITTEN).map((name) => readFileSync(join(folder, `${name}.stories.tsx`), 'utf8'));
  // The other steps must not see these stories, and a person may want to.
  const kept = join(project.folder, 'written-stories');
  rmSync(kept, { recursive: true, force: true });
  writeStories(project, folder);
  await withDevServer(project, [], async (url) => {
    const sweep = (...flags) =>
      attempt(project, ['act-timeline', 'failures', '--url', url, '--workers', '2', ...flags]);
    const before = read();
    const offered = await sweep('--stories', 'missing-order--*');
    expect(offered.output).toContain('+export const Loading');
    expect(read()).toEqual(before);

    await inPage(project, 'save-as-story', saveFromPanel(url));
    const { code, output } = await sweep('--stories', 'missing-*', '--write');
    const written = read();
    const names = written.map((text) => [...text.matchAll(/^export const (\w+)/gm)].map(([, name]) => name).slice(1));
    expect([code, names], output).toEqual([0, Object.values(WRITTEN)]);
    expect(written.at(-1)).toMatch(/^\ufeff([^\r\n]*\r\n)+$/);

    await expect.poll(async () => (await fetch(`${url}/index.json`)).text()).toContain('missing-order--error-state');
    const again = await sweep('--stories', 'missing-*', '--write');
    expect([again.code, read()], again.output).toEqual([0, written]);
    await run(project, ['tsc']);
  }).finally(() => renameSync(folder, kept));
}
