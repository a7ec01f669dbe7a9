import { expect, test } from '@playwright/test';
import { openPreview, showStory, traceOf, urls } from '../harness';

const STORIES = [
  'unchanged--plain',
  'unchanged--strict',
  'unchanged--action',
  'platform--in-application',
  'platform--in-play',
];

for (const name of STORIES) {
  test(`results, renders, effects, microtasks and the act flag are the same without the addon: ${name}`, async ({
    page,
  }) => {
    const notesAt = async (url) => {
      await openPreview(page, url);
      await showStory(page, `recorder-${name}`);
      return page.evaluate(() => ({ notes: window.notes, recorded: '__ACT_TIMELINE__' in window }));
    };
    const bare = await notesAt(urls.bare);
    const observed = await notesAt(urls.fixtures);
    expect([bare.recorded, observed.recorded]).toEqual([false, true]);
    expect(bare.notes.at(-1)).toMatch(/^end/);
    expect(observed.notes).toEqual(bare.notes);
  });
}

test("MSW's life-cycle events do not tell of the addon's requests for source maps", async ({ page }) => {
  await openPreview(page, urls.fixtures);
  const { events } = await traceOf(page, 'recorder-unchanged--msw-events');
  expect(events.find(({ kind }) => kind === 'step').source.file).toBe('tests/recorder/unchanged.stories.tsx');
  await page.evaluate(() => fetch('/index.json'));
  const heard = () => page.evaluate(() => window.heard.filter((line) => /\.(map|json)$/.test(line)));
  await expect.poll(heard).toEqual(['request:start /index.json', 'response:bypass /index.json']);
});
