import { expect, test } from '@playwright/test';
import { openPreview, showStory, urls } from '../harness';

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
