import { expect, test, type Page } from '@playwright/test';
import { openPreview, traceOf, urls } from '../harness';
import { ManagerPage } from '../panel/manager-page';

const STORY = 'components-posts--success-by-find-all';

async function runAlone(page: Page): Promise<void> {
  await openPreview(page, urls.catalogue);
  expect(await traceOf(page, STORY)).toMatchObject({ status: 'passed', findings: [] });
}

test('MSW works in a manager that replaces iframe.html in the same tab', async ({ page }) => {
  await runAlone(page);
  const manager = new ManagerPage(page);
  await manager.open(urls.catalogue, STORY);
  await expect(manager.status).toHaveText('Clean');
});

test('a worker that has stopped intercepting is blamed, and not the story', async ({ page }) => {
  await runAlone(page);
  // A download begins to unload the page, and MSW 2 then signs off from its worker.
  const downloaded = page.waitForEvent('download');
  await page.evaluate(() => {
    location.href = URL.createObjectURL(new Blob(['x'], { type: 'application/zip' }));
  });
  await downloaded;
  const registrations = () => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length);
  await expect.poll(registrations).toBe(0);

  const { findings, explanation } = await traceOf(page, STORY);
  expect(findings).toMatchObject([
    {
      rule: 'unhandled-request',
      severity: 'warn',
      message: expect.stringContaining('did not intercept GET /api/posts'),
    },
  ]);
  expect(JSON.stringify(explanation)).toContain("was not intercepted by MSW's worker and answered 404");
});
