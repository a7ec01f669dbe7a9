import { expect, test } from '@playwright/test';
import { readFile } from 'node:fs/promises';
import { urls } from '../harness';
import { ManagerPage } from './manager-page';

test.use({ viewport: { width: 1440, height: 900 } });

test('the keys, the zoom, a pin and an opened file keep their state', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'panel--sound');
  await expect(manager.status).toHaveText('Clean');

  await test.step('the arrow keys go on working', async () => {
    const goesBack = async (screen: number) => {
      await page.keyboard.press('ArrowLeft');
      await expect(manager.stage).toContainText(`Screen ${screen} of 3`);
    };
    await manager.panel.getByLabel('All events').click();
    await goesBack(2);
    await manager.stage.click({ position: { x: 300, y: 200 } });
    await goesBack(1);
    await manager.stage.getByRole('button', { name: 'Back to live' }).click();
    await goesBack(2);
    await manager.button('Zoom in').click();
    await manager.button('Show all').click();
    await goesBack(1);
  });

  await test.step("a snapshot has the canvas's zoom", async () => {
    await page.keyboard.press('ArrowRight');
    const height = async (frame) => (await frame.getByText('Ada Park').boundingBox()).height;
    const before = await height(manager.story);
    await page.getByTitle('Zoom in').first().click();
    await expect.poll(() => height(manager.story)).toBeGreaterThan(before * 1.2);
    await expect.poll(() => height(manager.snapshot)).toBeCloseTo(await height(manager.story), 0);
  });

  await test.step("the snapshot's bar stays in view when the story's frame is taller than the canvas", async () => {
    await page.locator('#storybook-preview-iframe').evaluate((frame) => (frame.style.minHeight = '1500px'));
    await expect.poll(async () => (await manager.stage.boundingBox()).height).toBeGreaterThan(1400);
    await expect(manager.stage.getByRole('button', { name: 'Back to live' })).toBeInViewport({ ratio: 1 });
  });

  const [download] = await Promise.all([page.waitForEvent('download'), manager.button('Save this trace').click()]);
  const file = { name: 'ci.json', mimeType: 'application/json', buffer: await readFile(await download.path()) };

  // In a new page, whose preview has never loaded the file's story.
  await manager.open(urls.fixtures, 'network-mode--played');
  await expect(manager.status).toHaveText('Clean');
  const filter = manager.panel.getByLabel('Filter by text');
  const compare = manager.button(/^Compare$/);
  await filter.fill('clicks');
  await manager.button(/Pin this run/).click();
  await manager.panel.locator('input[type=file]').setInputFiles(file);

  await test.step('a file has its code on another story, and filters of its own', async () => {
    await expect(manager.panel).toContainText('From the file ci.json');
    await filter.fill('ada');
    await expect(manager.updates).toHaveText([/Profile/]);
    await manager.updates.click();
    await expect(manager.details.locator('mark').first()).toContainText('setName(profile.name)');
  });

  await test.step('comparing the file leaves the pin, and Details leaves the headings over their columns', async () => {
    await manager.button('Compare with this run').click();
    const cell = manager.panel.getByRole('row').first().getByRole('cell').last();
    await cell.getByRole('button').click();
    await expect(manager.details).toBeVisible();
    const heading = await manager.panel.locator('.atl-compare-name').last().boundingBox();
    expect(heading.x).toBeCloseTo((await cell.boundingBox()).x, 0);
    await expect(compare).toHaveAttribute('title', /Network mode \/ Played/);
    await manager.button('Compare with this run').click();
  });

  await test.step('pinning another trace says so, and can be undone', async () => {
    await manager.button(/Pin this run/).click();
    await expect(compare).toHaveAttribute('title', /ci\.json/);
    await expect(manager.panel).toContainText('The pin has moved here from Network mode / Played.');
    await manager.button('Undo').click();
    await expect(compare).toHaveAttribute('title', /Network mode \/ Played/);
  });

  await test.step('the live run still has its filter', async () => {
    await manager.button('Close the file').click();
    await expect(filter).toHaveValue('clicks');
    await expect(manager.panel.locator('.atl-trace')).toBeFocused();
  });

  await test.step("a file's snapshot does not stay over the next story", async () => {
    await manager.panel.locator('input[type=file]').setInputFiles(file);
    await manager.updates.filter({ hasText: 'Profile' }).click();
    await expect(manager.stage).toBeVisible();
    await manager.choose('network-mode--two-requests');
    await expect(manager.stage).toBeHidden();
    await expect(manager.panel).toContainText('From the file ci.json');
  });
});

test('a hunt goes on behind another tab, and ends with its story', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.open(urls.fixtures, 'panel--times-out');
  await expect(manager.status).toHaveText('Failed');
  const hunt = manager.panel.getByRole('region', { name: 'Hunt' }).getByRole('status');
  const visitAnotherTab = async () => {
    await page.getByRole('tab', { name: /Interactions/ }).click();
    await expect(manager.panel).toHaveCount(0);
    await manager.tab.click();
  };

  await manager.button('Hunt races').click();
  await visitAnotherTab();
  await expect(hunt).toContainText('This story', { timeout: 60_000 });
  const result = await hunt.textContent();
  await visitAnotherTab();
  await expect(hunt).toHaveText(result);

  await manager.choose('panel--sound');
  await expect(manager.status).toHaveText('Clean');
  await manager.choose('panel--times-out');
  await expect(manager.status).toHaveText('Failed');
  await expect(hunt).toBeEmpty();
});
