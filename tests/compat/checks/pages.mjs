import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inPage, openPreview, served, traceOf } from './browser.mjs';
import { withDevServer } from './dev-server.mjs';
import { checkTraces, storyIds } from './traces.mjs';

const updatesIn = (page) => page.locator('.atl-panel').getByRole('listbox').getByRole('option');

async function checkPanel(page, url) {
  const panel = page.locator('.atl-panel');
  await page.goto(`${url}/?path=/story/sound--fetches&addonPanel=act-timeline/panel`);
  await expect(panel.locator('.atl-status')).toHaveText('Clean');
  await expect(updatesIn(page)).toHaveText([/act\s+root render/, /awaited\s+Profile set user/]);
  await updatesIn(page).last().click();
  await expect(panel.getByRole('group', { name: 'Details' })).toContainText(/src\/Profile\.tsx:8.*GET \/api\/user/s);

  await page.getByText('Ticking', { exact: true }).click();
  await expect(updatesIn(page).nth(1)).toContainText(/free\s+Ticker set ticks/);
  await page.getByText('After Ticking', { exact: true }).click();
  await expect(updatesIn(page)).toHaveText([/root render/, /act\s+Saver set clicks/, /awaited\s+Saver set saved/]);
  await expect(panel.locator('.atl-status')).toHaveText('Clean');

  await page.goto(`${url}/?path=/story/faulty--ends-early&addonPanel=act-timeline/panel`);
  await expect(page.getByRole('tab', { name: /Act Timeline/ }).getByRole('img', { name: '1 problem' })).toBeVisible();
  await expect(updatesIn(page).last()).toContainText(/late\s+Saver set saved/);
  await expect(panel.locator('mark').first()).toContainText('setSaved');
  await expect(page.locator('[data-item-id="faulty--ends-early"]').getByLabel(/status: error/i)).toBeVisible();
}

async function checkDocs(page, url) {
  await page.goto(`${url}/?path=/docs/flow--docs`);
  const flow = page.frameLocator('#storybook-preview-iframe').getByRole('figure', { name: 'Async flow: Fetches' });
  await expect(flow.locator('.atl-flow-lead')).toHaveText(['GET /api/user.json 200']);
  await expect(flow.locator('iframe').last().contentFrame().locator('body')).toContainText('Ada Park');
}

async function checkStories(project, page, url) {
  await openPreview(page, url);
  const traces = {};
  for (const id of storyIds(project)) traces[id] = await traceOf(page, id);
  checkTraces(project, traces, 'dev');
}

/** Each edit must start a clean trace, whose source lines are those of the new text. */
async function checkEdits({ folder }, page, url) {
  const [component, stories] = ['src/Saver.tsx', 'src/Sound.stories.tsx'].map((name) => join(folder, name));
  const originals = new Map([component, stories].map((file) => [file, readFileSync(file, 'utf8')]));
  const story = page.frameLocator('#storybook-preview-iframe');
  const status = page.locator('.atl-status');
  const clicks = updatesIn(page).filter({ hasText: 'set clicks' });
  await page.goto(`${url}/?path=/story/sound--clicks&addonPanel=act-timeline/panel`);
  await expect(status).toHaveText('Clean');
  try {
    await story.getByRole('button').click();
    await expect(clicks).toHaveText([/act.*→ 1/, /free.*→ 2/]);

    writeFileSync(component, `\n\n${originals.get(component).replace('Clicks:', 'Presses:')}`);
    // Fast Refresh keeps the state. Without it, Storybook runs the story again.
    await expect(story.getByText(/Presses: [12]/)).toBeVisible();
    await expect(clicks.filter({ hasText: 'free' })).toHaveCount(0);
    const hasKeptState = await story.getByText('Presses: 2').isVisible();
    await expect(status).toHaveText(hasKeptState ? 'Experiment' : 'Clean');
    await story.getByRole('button').click();
    await clicks.filter({ hasText: 'free' }).click();
    await expect(page.getByRole('group', { name: 'Details' })).toContainText('src/Saver.tsx:9');

    writeFileSync(stories, originals.get(stories).replaceAll('<Saver />', '<><Saver />Edited</>'));
    await expect(story.locator('#storybook-root')).toContainText('Edited');
    await expect(updatesIn(page)).toHaveText([
      /root render/,
      /act\s+Saver set clicks → 1/,
      /awaited\s+Saver set saved/,
    ]);
    await expect(status).toHaveText('Clean');
  } finally {
    originals.forEach((text, file) => writeFileSync(file, text));
  }
}

/** Storybook 10 and later hand a place to the program that `LAUNCH_EDITOR` names. */
async function checkEditor({ folder, dependencies }, page, url) {
  const opened = join(folder, 'opened.txt');
  rmSync(opened, { force: true });
  await page.goto(`${url}/?path=/story/faulty--ends-early&addonPanel=act-timeline/panel`);
  await expect(page.locator('.atl-panel mark').first()).toBeVisible();
  const links = page.locator('.atl-panel').getByTitle('Open in editor');
  if (parseInt(dependencies.storybook) < 10) return expect(links).toHaveCount(0);
  await links.first().click();
  await expect.poll(() => existsSync(opened) && readFileSync(opened, 'utf8')).toMatch(/src\/Saver\.tsx[: ]8/);
}

export const checkStaticBuild = (project) =>
  served(project, 'storybook-static', (url) =>
    inPage(
      project,
      'static',
      (page) => checkDocs(page, url),
      (page) => checkPanel(page, url),
    ),
  );

/** A build with `developmentBuild: false` must work as ever, and say how to get verdicts. */
export const checkProductionPanel = (project, url) =>
  inPage(project, 'production', async (page) => {
    await page.goto(`${url}/?path=/story/sound--fetches&addonPanel=act-timeline/panel`);
    await expect(page.frameLocator('#storybook-preview-iframe').getByRole('heading', { name: 'Ada' })).toBeVisible();
    await expect(page.locator('.atl-panel')).toContainText(/Verdicts are unavailable.*developmentBuild: false/s);
    await expect(page.locator('.atl-status')).not.toHaveText('Clean');
  });

export async function checkDevServer(project) {
  process.env.LAUNCH_EDITOR = join(project.folder, 'editor.sh');
  writeFileSync(process.env.LAUNCH_EDITOR, `#!/bin/sh\necho "$@" > '${join(project.folder, 'opened.txt')}'\n`, {
    mode: 0o755,
  });
  await withDevServer(project, [], (url) =>
    inPage(
      project,
      'dev',
      (page) => checkDocs(page, url),
      (page) => checkPanel(page, url),
      (page) => checkEditor(project, page, url),
      (page) => checkStories(project, page, url),
      (page) => checkEdits(project, page, url),
    ),
  );
}
