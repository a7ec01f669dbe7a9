import { expect } from '@playwright/test';
import { inPage, openPreview, served, traceOf } from './browser.mjs';

const VERDICTS = { unguarded: 'unguarded', strict: 'unguarded', 'inside-act': 'act', awaited: 'awaited', late: 'late' };
const TYPES = ['class', 'force', 'reducer', 'root', 'state', 'store', 'suspense', 'transition'];
const SEEDS = 15;

const distinct = (values) => [...new Set(values)].sort();

/** Checks that React warned about just the unguarded and late updates. Gives the updates since play began. */
async function agreed(page, name) {
  const { events, status, unobserved } = await traceOf(page, `recorder-oracle--${name}`);
  const updates = events.filter(({ kind }) => kind === 'update');
  const warnedAbout = updates.filter(({ verdict }) => /^(unguarded|late)$/.test(verdict)).map(({ id }) => id);
  const oracle = await page.evaluate(() => window.oracle);
  expect({ status, unobserved, ...oracle }, name).toEqual({
    status: 'passed',
    unobserved: [],
    warnedAbout,
    otherErrors: [],
  });
  const playing = events.find(({ kind, name }) => kind === 'phase' && name === 'playing');
  return updates.filter(({ id }) => id > playing.id);
}

/** The stories of tests/recorder in which React's own warnings judge the verdicts. */
export const checkOracle = (project) =>
  served(project, 'storybook-static', (url) =>
    inPage(project, 'oracle', async (page) => {
      await openPreview(page, url);
      const types = project.dependencies.react.startsWith('18.') ? TYPES : [...TYPES, 'action', 'optimistic'].sort();
      for (const [name, verdict] of Object.entries(VERDICTS)) {
        const updates = await agreed(page, name);
        expect(distinct(updates.map(({ type }) => type)), name).toEqual(types);
        expect(distinct(updates.map(({ verdict }) => verdict)), name).toEqual([verdict]);
      }
      for (let seed = 1; seed <= SEEDS; seed++) {
        await page.evaluate((seed) => (window.oracleSeed = seed), seed);
        await agreed(page, 'random');
      }
    }),
  );
