import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../commands.mjs';
import { expect, inPage, served } from './browser.mjs';

/** The command finds the race and spares the sound story, and its link shows the failure. */
export const checkHunt = (project) =>
  served(project, 'storybook-static', async (url) => {
    const stories = ['--stories', 'faulty--racy', '--stories', 'sound--fetches'];
    const { code, output } = await attempt(project, ['act-timeline', 'hunt', '--url', url, '--runs', '5', ...stories]);
    expect(code, output).toBe(1);
    const { races, passed } = JSON.parse(readFileSync(join(project.folder, 'act-timeline/hunt.json')));
    expect(races, output).toMatchObject([{ storyId: 'faulty--racy' }]);
    expect(passed, output).toHaveLength(1);
    await inPage(project, 'hunt', async (page) => {
      await page.goto(races[0].replayUrl);
      await expect(page.locator('.atl-status')).toHaveText('Failed');
    });
  });
