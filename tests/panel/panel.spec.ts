import { expect, test as base } from '@playwright/test';
import axe from 'axe-core';
import { readFile } from 'node:fs/promises';
import { urls } from '../harness';
import { ManagerPage } from './manager-page';

const test = base.extend<{ manager: ManagerPage }>({
  manager: async ({ page }, run) => {
    const errors: string[] = [];
    page.on('pageerror', ({ message, stack }) => stack?.includes('sb-addons') && errors.push(message));
    await run(new ManagerPage(page));
    expect(errors).toEqual([]);
  },
});

test.use({ viewport: { width: 1400, height: 800 } });

for (const server of ['dev', 'fixtures'] as const) {
  test(`${server}: updates arrive live with verdict, source and cause, and a rerun starts clean`, async ({
    manager,
  }) => {
    await manager.open(urls[server], 'panel--waiting');
    await expect(manager.status).toHaveText('Recording', { timeout: 90_000 });
    await expect(manager.updates).toHaveText([/act\s+root render/]);

    await manager.answer();
    await expect(manager.status).toHaveText('Clean');
    await expect(manager.updates).toHaveText([
      /root render/,
      /awaited\s+Profile set name → "Ada Park"/,
      /act\s+Likes set likes → 1/,
    ]);
    await expect(manager.button('awaited 1')).toBeVisible();

    await manager.updates.nth(1).click();
    await expect(manager.details).toContainText(/Before\s*undefined\s*After\s*"Ada Park"/);
    await expect(manager.details).toContainText('tests/panel/panel.stories.tsx:14');
    await expect(manager.details.getByRole('listitem')).toContainText([
      /effect of Profile/,
      /GET \/api\/profile \(200/,
    ]);

    await manager.rerun();
    await expect(manager.status).toHaveText('Recording');
    await expect(manager.updates).toHaveText([/root render/]);
    await expect(manager.details).toBeHidden();
    await expect(manager.stage).toBeHidden();
  });
}

test('the badge counts before the panel is opened, and a finding selects its events', async ({ manager }) => {
  await manager.visit(urls.fixtures, 'panel--ends-early');
  await expect(manager.tab.getByRole('img', { name: '1 problem' })).toHaveText('1');
  await expect(manager.panel).toBeHidden();

  await manager.tab.click();
  await manager.button(/late-update/).click();
  await expect(manager.panel.getByRole('option', { selected: true, name: /late\s+Profile set name/ })).toBeVisible();
  await manager.showFilm();
  await expect(manager.screens).toHaveCount(2);

  await manager.choose('panel--sound');
  await expect(manager.status).toHaveText('Clean');
  await expect(manager.tab).toHaveText('Act Timeline');
});

test('it says why a story failed, what is wrong with its parameters, and that it is disabled', async ({ manager }) => {
  await manager.open(urls.fixtures, 'panel--times-out');
  await expect(manager.status).toHaveText('Failed');
  await expect(manager.button(/Why it failed/)).toContainText('GET /api/profile');
  await manager.button(/Still pending/).click();
  await expect(manager.details).toContainText('GET /api/profile (pending)');

  await manager.choose('panel--misspelt');
  await expect(manager.panel.getByRole('list', { name: 'Findings' })).toContainText(/setle.*settle/);

  await manager.choose('panel--disabled');
  await expect(manager.panel).toContainText('Recording is off for this story');

  await manager.choose('panel--markup');
  await manager.updates.filter({ hasText: 'Profile' }).click();
  await expect(manager.details).toContainText('<img src=x onerror=alert(1)>');
  await expect(manager.panel.locator('img')).toHaveCount(0);
});

test('it says so when no recorder reports', async ({ manager, page }) => {
  await page.addInitScript(() =>
    addEventListener(
      'message',
      (event) => String(event.data).includes('act-timeline/') && event.stopImmediatePropagation(),
    ),
  );
  await manager.open(urls.fixtures, 'panel--sound');
  await expect(manager.panel).toContainText('No recorder has reported on this story');
});

test('filters, the keyboard and the outline', async ({ manager, page }) => {
  await manager.open(urls.fixtures, 'panel--sound');
  await expect(manager.status).toHaveText('Clean');

  await test.step('filters', async () => {
    await manager.button('awaited 1').click();
    await expect(manager.updates).toHaveText([/Profile/]);
    await manager.panel.getByLabel('Filter by component').selectOption('Likes');
    await expect(manager.panel).toContainText('No updates pass the filters');
    await manager.button('awaited 1').click();
    await expect(manager.updates).toHaveText([/Likes/]);
    await manager.button('Clear filters').click();
    await manager.panel.getByLabel('Filter by text').fill('ADA');
    await expect(manager.updates).toHaveText([/Profile/]);
    await manager.button('Clear filters').click();
    await expect(manager.updates).toHaveCount(3);
  });

  const likes = manager.story.getByRole('button', { name: /Likes/ });
  const html = () => manager.story.locator('html').innerHTML();
  const before = await html();

  await test.step('the list by keyboard, with the component outlined and the DOM untouched', async () => {
    await manager.panel.getByRole('listbox').focus();
    await page.keyboard.press('End');
    await expect(manager.details).toContainText('Likes set likes');
    await expect(likes).toHaveCSS('outline-style', 'solid');
    expect(await html()).toBe(before);
    await page.keyboard.press('ArrowUp');
    await expect(manager.details).toContainText('Profile set name');
    await expect(manager.story.getByRole('region', { name: 'Profile' })).toHaveCSS('outline-style', 'solid');
    await expect(likes).not.toHaveCSS('outline-style', 'solid');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');
    await expect(manager.details).toBeHidden();
    await manager.button('Show the legend').click();
    await expect(manager.panel.getByRole('group', { name: 'Legend' })).toContainText('the test had already returned');
    await expect(manager.story.getByRole('region', { name: 'Profile' })).toHaveCSS('outline-style', 'none');
  });

  await test.step("the user's click is recorded as free", async () => {
    await likes.click();
    await expect(manager.updates.last()).toHaveText(/free\s+Likes set likes → 2/);
  });
});

test('a trace is saved, opened and compared, and a bad file is named', async ({ manager, page }) => {
  await manager.open(urls.fixtures, 'panel--flaky');
  await expect(manager.status).toHaveText('Clean');
  await manager.showFilm();
  await expect(manager.screens).toHaveCount(2);
  const [download] = await Promise.all([page.waitForEvent('download'), manager.button('Save this trace').click()]);
  expect(download.suggestedFilename()).toBe('panel--flaky.json');
  const saved = await readFile(await download.path(), 'utf8');
  const summary = manager.panel.locator('.atl-compare').getByRole('status');

  await test.step('a pinned run beside the next', async () => {
    await manager.button(/Pin this run/).click();
    await manager.button(/^Compare$/).click();
    await expect(summary).toContainText('No difference');
    await page.evaluate(() => (sessionStorage.hasty = 'yes'));
    await manager.rerun();
    await expect(manager.story.getByRole('button', { name: 'Likes: 1' })).toBeVisible();
    await manager.answer();
    await expect(summary).toContainText(/First difference, in order: .*\(Pinned run\) against getByRole.*\(This run\)/);
    await expect(manager.panel.locator('[role=row][aria-current]')).toContainText('getByRole');
    await manager.button(/Pin this run/).click();
  });

  const open = (name: string, buffer: Buffer) =>
    manager.panel.locator('input[type=file]').setInputFiles({ name, mimeType: 'application/json', buffer });

  await test.step('bad files', async () => {
    await open('cut.json', Buffer.from(saved.slice(0, 200)));
    await expect(manager.panel.getByRole('alert')).toContainText('cut.json: damaged');
    await open('package.json', Buffer.from('{"name":"app","version":"1.0.0"}'));
    await expect(manager.panel.getByRole('alert')).toContainText('package.json: not an Act Timeline trace');
    await expect(manager.updates.filter({ hasText: 'Likes' })).toHaveCount(1);
  });

  await test.step('the saved file, as PowerShell would write it', async () => {
    await open('ci.json', Buffer.from(`\ufeff${saved}\r\n`, 'utf16le'));
    await expect(manager.panel).toContainText('From the file ci.json: Panel / Flaky');
    await expect(manager.updates).toHaveText([/root render/, /Profile set name/]);
    await manager.showFilm();
    await manager.screens.first().click();
    await expect(manager.snapshot.getByText('Loading…')).toBeVisible();
    await manager.button('Compare with this run').click();
    await expect(summary).toContainText('(ci.json) against');
  });
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`${colorScheme}: it fits both docks and is clean under axe`, async ({ manager, page }) => {
    await page.emulateMedia({ colorScheme });
    await manager.open(urls.fixtures, 'panel--ends-early');
    await expect(manager.status).toHaveText('1 finding');
    await expect(manager.panel.locator('.atl')).toHaveAttribute('data-mode', colorScheme);
    await page.addScriptTag({ content: axe.source });
    // axe needs scripts in each frame that it checks, and a snapshot's frame runs none.
    const violations = () =>
      page.evaluate(`axe.run('.atl', { iframes: false, resultTypes: ['violations'] }).then((run) => run.violations)`);
    expect(await violations()).toEqual([]);

    for (const dock of ['bottom', 'right']) {
      if (dock === 'right') await page.getByTitle(/Change addon orientation/).click();
      await expect.poll(async () => (await manager.panel.boundingBox())!.width < 500).toBe(dock === 'right');
      await manager.button(/late-update/).click();
      await manager.showFilm();
      await manager.screens.first().click();
      await expect(manager.stage).toBeVisible();
      expect(await violations()).toEqual([]);
      for (const pane of [manager.panel.locator('canvas'), manager.updates.last(), manager.details]) {
        await expect(pane).toBeInViewport({ ratio: 0.9 });
      }
    }

    await manager.button(/Pin this run/).click();
    await manager.button(/^Compare$/).click();
    await expect(manager.panel.getByRole('table')).toBeVisible();
    expect(await violations()).toEqual([]);
  });
}
