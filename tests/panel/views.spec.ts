import { expect, test, type Page } from '@playwright/test';
import { urls } from '../harness';

const show = (page: Page, name: string) => page.goto(`${urls.fixtures}/iframe.html?id=views-traceview--${name}`);
const details = (page: Page) => page.getByRole('group', { name: 'Details' });

test('the lanes fold an idle gap, select on a click, zoom and pan', async ({ page }) => {
  await show(page, 'light');
  await expect(page.locator('.atl-fold')).toHaveAttribute('title', '670 ms folded');
  await page.getByRole('button', { name: /more lanes/ }).click();
  await expect(page.locator('.atl-lane-names')).toContainText(/^Search.*RootPlayNetworkTimersInputactCommitsStory$/);

  const fold = (await page.locator('.atl-fold').boundingBox())!;
  const lane = (await page.locator('.atl-lane-names').getByText('Network').boundingBox())!;
  const [x, y] = [fold.x + fold.width / 2, lane.y + lane.height / 2];
  await page.mouse.click(x, y);
  await expect(details(page)).toContainText('GET /api/search?q=ja (200, 689 ms)');

  const ticks = () => page.locator('.atl-tick').allTextContents();
  const whole = await ticks();
  await page.keyboard.press('+');
  await page.keyboard.press('+');
  await expect.poll(ticks).not.toContain('0 ms');
  for (let step = 0; step < 12; step++) await page.keyboard.press('Shift+ArrowLeft');
  await expect.poll(ticks).toContain('0 ms');

  await page.mouse.down();
  await page.mouse.move(x - 300, y, { steps: 3 });
  await page.mouse.up();
  await expect.poll(ticks).not.toContain('0 ms');
  await expect(details(page)).toContainText('GET /api/search');

  await page.getByRole('button', { name: 'Show all' }).click();
  await expect.poll(ticks).toEqual(whole);
  await page.mouse.move(x, y);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await expect(page.getByRole('button', { name: 'Show all' })).toBeEnabled();

  await page.keyboard.up('Control');
  await page
    .getByRole('option', { name: /Status/ })
    .last()
    .click();
  await expect(details(page).getByRole('listitem')).toHaveText(['unknown', 'Status set online']);
});

test('what a trace lacks is said, and it is not called clean', async ({ page }) => {
  const notes = page.getByRole('list', { name: 'Findings' });
  await show(page, 'unobserved');
  await expect(notes).toContainText(/production React.*Build with development React/);
  await expect(page.locator('.atl-status')).toHaveText('Not observed');
  await show(page, 'notices');
  await expect(notes).toContainText('1,200 events past the limit left out');
  await show(page, 'experiment');
  await expect(notes).toContainText('The network mode is slow');
  await show(page, 'marked');
  await expect(page.getByRole('option', { name: /marked/ })).toHaveText([/Search set results/]);
});

test('50,000 events in 5,000 lanes put only what is in view on the page', async ({ page }) => {
  await show(page, 'many-lanes');
  await page.getByRole('listbox').press('End');
  await expect(details(page)).toContainText('Cell1666 set value');
  await expect(page.locator('.atl-lane-names').getByText('Cell1666')).toBeInViewport();
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toBeInViewport();
  expect(await page.locator('.atl-panes *').count()).toBeLessThan(500);
});
