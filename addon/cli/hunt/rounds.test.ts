import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { OutOfTime } from '../../hunt/runs';
import { Rounds } from './rounds';

const STORIES = ['b1', 'b2', 'a1'].map((id) => ({ id, title: id[0], name: id }));
const [b1, b2, a1] = STORIES;
const PLANNED = { stage: 'planned' };

/** Each search asks for one run. Gives the files and the scheduled tests of each run of the command. */
async function runsFor(asks, limits = {}, failing = []) {
  const runs = [];
  async function run({ files, schedules }) {
    runs.push(`${files.map((file) => relative('.', file))}: ${Object.keys(schedules)}`);
    const traces = STORIES.map((story) => [story.id, { story, status: failing.includes(story) ? 'failed' : 'passed' }]);
    return { traces: new Map(traces), problems: [], logs: [{ tests: [{ story: b1 }, { story: b2 }] }] };
  }
  const rounds = new Rounds({ run }, STORIES, { timeout: 1, deadline: Infinity, timePerFile: 1, ...limits });
  const search = (story) => (asks.has(story) ? rounds.ask(story, 'v3', asks.get(story)) : Promise.resolve());
  const results = await Promise.allSettled(STORIES.map((story) => search(story).finally(() => rounds.leave())));
  return { runs, results, tainted: results.map(({ value }) => rounds.tainted.has(value)) };
}

const all = (context) => new Map(STORIES.map((story) => [story, context]));

it('runs only the files that have something to try', async () => {
  expect((await runsFor(new Map([[a1, PLANNED]]))).runs).toEqual(['a: a1']);
});

it('gives a test that has to run alone its file to itself', async () => {
  expect((await runsFor(all({ stage: 'confirming', isAlone: true }))).runs).toEqual(['b,a: b1,a1', 'b: b2']);
});

it('spends a small budget on the first files', async () => {
  const limits = { deadline: performance.now() + 3_600_000, timePerFile: 3_600_000 };
  expect((await runsFor(all(PLANNED), limits)).runs).toEqual(['b: b1,b2', 'a: a1']);
});

it('starts no search run after the budget, but still confirms', async () => {
  const { runs, results } = await runsFor(all(PLANNED).set(a1, { stage: 'confirming' }), { deadline: 0 });
  expect(runs).toEqual(['a: a1']);
  expect(results[0].reason).toBeInstanceOf(OutOfTime);
});

it('marks the tests that come after a failed one in its file', async () => {
  expect((await runsFor(all(PLANNED), {}, [b1])).tainted).toEqual([false, true, false]);
});
