import { expect, test, type Page } from '@playwright/test';
import { previewUrl, replayUrl } from '../../addon/hunt/links';
import { readResult } from '../../addon/hosts/storybook/shared/hunt-result';
import { eventById } from '../../addon/trace/queries';
import type { Trace } from '../../addon/trace/trace';
import { traceOf, urls } from '../harness';

const open = (page: Page, name: string, schedule?: string) =>
  page.goto(previewUrl(`${urls.fixtures}/iframe.html`, `hunt--${name}`, schedule));

async function run(page: Page, name: string, schedule?: string): Promise<Trace> {
  await open(page, name, schedule);
  let answer: unknown;
  const request = { storyId: `hunt--${name}`, ordinary: false };
  await expect.poll(async () => (answer = await page.evaluate(readResult, request))).toHaveProperty('json');
  return JSON.parse((answer as { json: string }).json);
}

test('schedule: null is no schedule', async ({ page }) => {
  const trace = await run(page, 'unpinned');
  expect([trace.status, trace.scheduled]).toEqual(['passed', undefined]);
});

test('a pinned schedule fails its story, and the trace names what it changed', async ({ page }) => {
  const trace = await run(page, 'pinned');
  expect(trace).toMatchObject({ status: 'failed', scheduled: { unmet: [] } });
  expect(trace.scheduled!.events.map((id) => eventById(trace, id))).toMatchObject([{ url: '/first', status: 200 }]);
});

test("a link's schedule does not follow the user to the next story", async ({ page }) => {
  expect((await run(page, 'racy', 'v1; GET /first after GET /second')).status).toBe('failed');
  expect(await traceOf(page, 'hunt--pitfall')).not.toHaveProperty('scheduled');
});

for (const [name, why, changes] of [
  ['sound', 'cannot be met', 'GET /first after GET /second; GET /second after GET /first'],
  ['sound', 'pauses it', 'pause before play for 50ms; pause after findByText until GET /second'],
  ['held', 'delays what it holds', 'GET /first after play; GET /second late 100ms'],
  ['long-chain', "would use up a wait's timeout", 'GET /first late 2000ms'],
] as const) {
  test(`a sound story passes, with no finding, under a schedule that ${why}`, async ({ page }) => {
    const trace = await run(page, name, `v1; ${changes}`);
    expect(trace).toMatchObject({ status: 'passed', findings: [] });
    expect(trace.scheduled!.events).not.toEqual([]);
  });
}

for (const name of ['sound', 'held']) {
  test(`the ${name} story passes, with no finding, when all work or the test is delayed`, async ({ page }) => {
    for (const what of ['all work', 'the test'])
      expect(await run(page, name, `v3; delay ${what}`)).toMatchObject({
        status: 'passed',
        findings: [],
        scheduled: { unmet: [] },
      });
  });
}

test('a malformed or oversized schedule is refused with a message', async ({ page }) => {
  const message = page.locator('#error-message');
  await open(page, 'racy', 'v1; <b>GET</b> /first');
  await expect(message).toContainText('refused the schedule in this link. "<b>GET</b> /first" is not a change.');
  await open(page, 'racy', `v1; GET /${'a'.repeat(3000)} after play`);
  await expect(message).toContainText('the limit is 2000');
  await open(page, 'pinned-badly');
  await expect(message).toContainText('refused parameters.actTimeline.schedule');
});

test("the panel's button hunts the current story, and can be stopped", async ({ page }) => {
  await page.goto(replayUrl(`${urls.fixtures}/`, 'hunt--racy'));
  const hunt = page.getByRole('region', { name: 'Hunt' });
  await hunt.getByRole('button', { name: 'Hunt races' }).click();
  await hunt.getByRole('button', { name: 'Stop hunting' }).click();
  await expect(page.locator('iframe[aria-hidden]')).toHaveCount(0);

  await hunt.getByRole('button', { name: 'Hunt races' }).click();
  await expect(hunt.getByRole('status')).toContainText(
    /fails when the request GET \/first at \S+ has not been answered before getByText\("First"\)/,
    {
      timeout: 90_000,
    },
  );
  await expect(page.getByRole('region', { name: 'Schedule' })).toHaveCount(0);

  await hunt.getByRole('link', { name: 'Replay' }).click();
  await expect(page.getByRole('region', { name: 'Schedule' })).toContainText('GET /first after getByText');
});
