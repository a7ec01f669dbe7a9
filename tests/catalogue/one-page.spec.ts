// The test-runner gives each file of stories a new page. The user clicks through them all in one.
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';
import { judge } from '../../addon/diagnose/gate';
import { eventsOf } from '../../addon/trace/queries';
import { openPreview, storyIds, traceOf, urls } from '../harness';

/** It needs `act` to flush, the network to answer, and its own handler. */
const CANARY = 'components-posttitle--on-click';

test('no mistake harms the story after it', async ({ page }) => {
  test.slow();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await openPreview(page, urls.catalogue);

  for (const id of (await storyIds(urls.catalogue, 'pitfalls-')).filter((id) => id.includes('--mistake'))) {
    const mistake = await traceOf(page, id);
    expect
      .soft({ status: mistake.status, ...judge(mistake) }, id)
      .toMatchObject({ status: 'passed', failed: false, message: '' });

    const next = await traceOf(page, CANARY);
    expect.soft(next, `after ${id}`).toMatchObject({ status: 'passed', findings: [] });
    expect.soft(eventsOf(next, 'leak'), `after ${id}`).toEqual([]);
    expect.soft(await page.evaluate('Boolean(globalThis.IS_REACT_ACT_ENVIRONMENT)'), `after ${id}`).toBe(false);
  }
  expect(errors).toEqual([]);
});

test('the last story of each component is clean under axe', async ({ page }) => {
  test.slow();
  const ids = await storyIds(urls.catalogue, 'components-');
  await openPreview(page, urls.catalogue);

  for (const id of new Map(ids.map((id) => [id.split('--')[0], id])).values()) {
    expect.soft(await traceOf(page, id), id).toMatchObject({ status: 'passed', findings: [] });
    // Legacy mode spares a blank page for each check. It only leaves out frames of other origins.
    const { violations } = await new AxeBuilder({ page }).include('#storybook-root').setLegacyMode().analyze();
    expect.soft(violations, id).toEqual([]);
  }
});
