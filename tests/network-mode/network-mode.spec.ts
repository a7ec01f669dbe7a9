import AxeBuilder from '@axe-core/playwright';
import { expect, test, type Page } from '@playwright/test';
import { openPreview, traceOf, urls } from '../harness';

async function open(page: Page, story: string, mode?: string) {
  const globals = mode ? `&globals=actTimelineNetwork:${mode}` : '';
  await page.goto(`${urls.fixtures}/index.html?path=/story/network-mode--${story}${globals}`);
  await page.getByRole('tab', { name: /Act Timeline/ }).click();
  const canvas = page.frameLocator('#storybook-preview-iframe');
  return {
    canvas,
    arrivals: canvas.locator('#storybook-root li'),
    select: page.getByRole('combobox', { name: 'Network mode' }),
    banner: page.getByRole('region', { name: 'Network experiment' }),
    held: page.getByRole('list', { name: 'Held requests' }).locator('code'),
    press: (name: string) => page.getByRole('button', { name, exact: true }).click(),
  };
}

/** Storybook reads globals from a URL only when it names a story. This one also shows that `disable` lifts the mode. */
async function openPreviewUnder(page: Page, mode: string) {
  await openPreview(page, urls.fixtures, `id=network-mode--disabled&globals=actTimelineNetwork:${mode}`);
  await expect(page.locator('#storybook-root li')).toHaveText([/200/, /200/]);
}

const sorted = async (texts: Promise<string[]>) => (await texts).sort();

test('the user releases two held requests in reverse, fails one, and sees an aborted one go', async ({ page }) => {
  const { canvas, arrivals, select, held, press } = await open(page, 'two-requests');
  await expect(arrivals).toHaveCount(2);

  await select.selectOption('hold');
  await expect(held).toHaveText(['GET /api/first', 'GET /api/second']);
  await expect(arrivals).toHaveCount(0);
  const audit = await new AxeBuilder({ page }).include('.atl-network').include('.atl-network-select').analyze();
  expect(audit.violations).toEqual([]);

  await press('Release GET /api/second');
  await expect(arrivals).toHaveText(['second 200']);
  await expect(held).toHaveText(['GET /api/first']);
  await press('Release GET /api/first');
  await expect(arrivals).toHaveText(['second 200', 'first 200']);

  await page.getByTitle('Remount component').click();
  await press('Fail GET /api/second');
  await expect(arrivals).toHaveText(['second failed']);
  await canvas.getByRole('button', { name: 'Abort' }).click();
  await expect(arrivals).toHaveText(['second failed', 'first AbortError']);
  await expect(page.getByText('No request is waiting.')).toBeVisible();
});

test('held requests are pointed to from a closed panel, stay in view, and are decided one at a time', async ({
  page,
}) => {
  const { arrivals, held, press } = await open(page, 'two-requests', 'hold');
  await expect(page.getByRole('tab', { name: /Act Timeline/ })).toContainText('2 waiting');
  await page.getByRole('tab', { name: /Interactions/ }).click();
  await page.getByTitle(/Hide addons/).click();
  await page.reload();
  await page.getByRole('button', { name: /^2 requests waiting/ }).click();
  await expect(held).toHaveCount(2);

  await press('Try failures');
  await expect(page.getByRole('figure', { name: /Async flow/ })).toBeVisible();
  await expect(held).toHaveCount(2);
  await press('Back to the timeline');

  // The second click of a double click comes when the next request has moved under the pointer.
  await press('Fail GET /api/first');
  await expect(held).toHaveText(['GET /api/second']);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await press('Release GET /api/second');
  await expect(arrivals).toHaveText(['first TypeError', 'second 200']);
});

test('each mode runs the story anew, shows while it is on, and is in the URL', async ({ page }) => {
  const { canvas, arrivals, select, banner, press } = await open(page, 'played');
  const shows = async (...texts: string[]) => {
    await expect.poll(() => sorted(arrivals.allTextContents())).toEqual(texts);
    await expect(canvas.getByText('Clicked 1')).toBeVisible();
  };
  await shows('first 200', 'second 200');
  await expect(banner).toBeHidden();

  await select.selectOption('error');
  await shows('first 500', 'second 500');
  await select.selectOption('offline');
  await shows('first TypeError', 'second failed');
  await expect(page).toHaveURL(/globals=actTimelineNetwork(:|%3A)offline/);
  await expect(banner).toContainText('Network: Offline');
  await expect(page.locator('.atl-network-select-face')).toHaveText('Network: Offline');

  await press('Back to normal');
  await shows('first 200', 'second 200');
  await expect(banner).toBeHidden();
  await expect(page).not.toHaveURL(/offline/);
});

test('leaving hold while play waits starts one clean run', async ({ page }) => {
  const { canvas, arrivals, select, held } = await open(page, 'played', 'hold');
  await expect(held).toHaveCount(2);
  await select.selectOption('error');
  await expect.poll(() => sorted(arrivals.allTextContents().catch(() => []))).toEqual(['first 500', 'second 500']);
  const trace = await canvas
    .locator('body')
    .evaluate(() => globalThis.__ACT_TIMELINE__!.result('network-mode--played'));
  expect(trace).toMatchObject({ status: 'passed', experiment: 'Network mode: error' });
  await expect(canvas.getByText('Clicked 1')).toBeVisible();
});

test('slow answers come two seconds late, unchanged', async ({ page }) => {
  await openPreviewUnder(page, 'slow');
  const { events } = await traceOf(page, 'network-mode--played');
  const requests = events.filter((event) => event.kind === 'request');
  expect(requests.map(({ status }) => status)).toEqual([200, 200]);
  for (const { at, end } of requests) expect(end! - at).toBeGreaterThan(1990);
});

test('what a mode provokes is no finding, and Storybook still loads stories', async ({ page }) => {
  await openPreviewUnder(page, 'offline');
  const trace = await traceOf(page, 'network-mode--retries-late');
  await expect(page.getByText('Gave up')).toBeVisible();
  expect(trace).toMatchObject({ status: 'passed', experiment: 'Network mode: offline', findings: [] });

  expect(await page.evaluate(async () => (await fetch('./index.json')).status)).toBe(200);
  expect((await traceOf(page, 'network-mode--played')).status).toBe('passed');
});

test('an unknown mode is named, and leaves requests alone', async ({ page }) => {
  const { arrivals, banner } = await open(page, 'two-requests', 'ofline');
  await expect(banner).toContainText('actTimelineNetwork is "ofline", which is not a network mode');
  await expect.poll(() => sorted(arrivals.allTextContents())).toEqual(['first 200', 'second 200']);
});

test('the control is locked where it would do nothing', async ({ page }) => {
  const { arrivals, select, banner } = await open(page, 'always-offline');
  await expect.poll(() => sorted(arrivals.allTextContents())).toEqual(['first TypeError', 'second failed']);
  await expect(select).toBeDisabled();
  await expect(select).toHaveValue('offline');

  await page.getByRole('link', { name: 'Disabled', exact: true }).click();
  await expect(page.getByTitle(/this story sets actTimeline.disable/)).toBeVisible();
  await expect(select).toBeDisabled();
  await expect(banner).toBeHidden();
});
