import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { urls } from '../harness';
import { actTimeline, failureOf, readTrace, testStorybook, traceNames, type Outcome } from './commands';

const files = (...storyIds: string[]) => storyIds.map((storyId) => `runner-${storyId}.json`);

test.describe.serial('a run with faulty stories', () => {
  let cwd: string;
  let run: Outcome;

  test.beforeAll(async () => {
    cwd = test.info().outputPath('project');
    mkdirSync(join(cwd, 'act-timeline/traces'), { recursive: true });
    writeFileSync(join(cwd, 'act-timeline/traces/deleted--story.json'), '{}');
    writeFileSync(join(cwd, 'act-timeline/hunt.json'), '{"version":1,"races":[]}');
    run = await testStorybook(cwd, urls.fixtures, ['--maxWorkers=2', '(Faulty|Passing).stories']);
  });

  test('fails the faulty ones and says what to write instead', () => {
    expect(run.output).toMatch(/Tests: +4 failed, 4 passed, 8 total/);
    expect(run.code).toBe(1);
    const failure = failureOf(run, 'Runner/Faulty › Late');
    expect(failure).toMatch(/late-update {2}Greeting set `greeting`/);
    expect(failure).toMatch(/cause .*200 ms timer.*Greeting\.tsx:7/);
    expect(failure).toMatch(/fix +await canvas\.findByText\('Hello'\)/);
    expect(failure).toContain('act-timeline/traces/runner-faulty--late.json');
  });

  test('only reports a finding by default', () => {
    expect(run.output).toMatch(/Runner\/Passing \/ Todo \(reported only\)\s+late-update/);
    expect(failureOf(run, 'Runner/Passing › Todo')).toBe('');
  });

  test('keeps the error of a play that threw, explains it, and has its trace', () => {
    const failure = failureOf(run, 'Runner/Faulty › Throws');
    expect(failure).toContain('Unable to find an element with the text: Hello');
    expect(failure).toMatch(/findByText.* gave up.*60,000 ms timer.*Greeting\.tsx:7/);
    const trace = readTrace(cwd, 'runner-faulty--throws');
    expect(trace.status).toBe('failed');
    expect(trace.events).toContainEqual(expect.objectContaining({ kind: 'error', type: 'play' }));
  });

  test("calls the user's hooks and keeps their errors", () => {
    const calls = readFileSync(join(cwd, 'hooks.log'), 'utf8').trim().split('\n');
    expect(calls).toHaveLength(16);
    expect(calls).toEqual(expect.arrayContaining(['pre runner-faulty--late', 'post runner-faulty--late']));
    expect(failureOf(run, 'Runner/Passing › Rejected')).toContain('Rejected by a hook of the user');
  });

  test('leaves one trace for each recorded story, none of an earlier run, and the hunt', () => {
    expect(traceNames(cwd)).toEqual(
      files(
        ...['faulty--late', 'faulty--markup', 'faulty--throws'],
        ...['passing--expected', 'passing--rejected', 'passing--sound', 'passing--todo'],
      ),
    );
    const traces = traceNames(cwd).map((name) => readTrace(cwd, name.replace('.json', '')));
    expect(traces.map(({ story }) => `${story.id}.json`)).toEqual(traceNames(cwd));
    expect(new Set(traces.map(({ run }) => run?.id)).size).toBe(1);
    expect(existsSync(join(cwd, 'act-timeline/hunt.json'))).toBe(true);
  });

  test('keeps snapshots only where there is something to look into', () => {
    expect(readTrace(cwd, 'runner-faulty--late').snapshots).toBeDefined();
    expect(readTrace(cwd, 'runner-passing--sound').snapshots).toBeUndefined();
  });

  test('gives a report that opens offline, with each timeline and with markup as text', async ({ page, context }) => {
    const report = await actTimeline(cwd, 'report');
    expect(report.output).toContain('7 stories: 4 failed, 1 with findings to fix, 1 with accepted findings, 1 clean.');
    expect(report.code).toBe(1);

    const trouble: string[] = [];
    page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || trouble.push(request.url()));
    page.on('pageerror', ({ message }) => trouble.push(message));
    await context.setOffline(true);
    await page.goto(pathToFileURL(join(cwd, 'act-timeline/report.html')).href);
    await expect(page.getByRole('region', { name: 'Failures' })).toContainText('60,000 ms timer');
    await page.getByRole('region', { name: 'Causes' }).getByRole('link', { name: '<img src=x' }).click();
    const story = page.locator('.report-page');
    await expect(story.getByRole('heading', { level: 1 })).toContainText('onerror="document.title=1"> & </script>');
    await expect(story).toContainText('<b id=');
    await expect(story).toContainText('late-update');
    await expect(page.locator('#injected, img')).toHaveCount(0);
    await expect(page).toHaveTitle(/^<img src=x.* – Act Timeline report$/);
    expect(trouble).toEqual([]);
  });

  test('passes in two shards once a baseline accepts its findings', async () => {
    const next = test.info().outputPath('next');
    cpSync(cwd, next, { recursive: true });
    expect((await actTimeline(next, 'baseline')).output).toContain('3 entries, 3 added, 0 removed');
    const file = join(next, 'act-timeline-baseline.json');
    const baseline = JSON.parse(readFileSync(file, 'utf8'));
    baseline.stories['runner-passing--sound'] = ['late-update fixed long ago'];
    writeFileSync(file, JSON.stringify(baseline));

    const common = ['--index-json', '--excludeTags=throws', '--maxWorkers=1', 'runner-(faulty|passing).test'];
    const shards = await Promise.all(
      [['--shard=1/2'], ['--shard', '2/2']].map((shard) => testStorybook(next, urls.fixtures, [...common, ...shard])),
    );
    const output = shards.map(({ output }) => output).join('');
    expect(
      shards.map(({ code }) => code),
      output,
    ).toEqual([0, 0]);
    expect(output).toContain('"late-update fixed long ago" no longer occurs in runner-passing--sound');
    expect(traceNames(next)).toEqual(
      files('faulty--late', 'faulty--markup', 'passing--expected', 'passing--sound', 'passing--todo'),
    );

    const report = await actTimeline(next, 'report');
    expect(report.output).toMatch(/no longer occur.*\n {2}runner-passing--sound\n {4}late-update fixed long ago/);
    expect(report.output).toContain('5 stories: 4 with accepted findings, 1 clean.');
    expect(report.output).not.toContain('shard');
    expect(report.code).toBe(0);
  });
});

test('a story that runs into the timeout has its trace so far', async () => {
  const cwd = test.info().outputPath('project');
  const run = await testStorybook(cwd, urls.fixtures, ['--testTimeout=8000', 'Hanging.stories']);
  expect(failureOf(run, 'Runner/Hanging › Forever')).toContain('Exceeded timeout');
  const { events, visit } = readTrace(cwd, 'runner-hanging--forever');
  expect(visit?.failure).toContain('timed out');
  expect(events).toContainEqual(expect.objectContaining({ kind: 'step', name: 'findByText' }));
  expect((await actTimeline(cwd, 'report')).code).toBe(1);
});

test("without the addon, only stories under 'error' fail, with the reason, on a retry too", async () => {
  const cwd = test.info().outputPath('project');
  const run = await testStorybook(cwd, urls.bare, ['--excludeTags=throws', 'Passing.stories'], { RETRIES: '1' });
  expect(run.output).toMatch(/Tests: +2 failed, 2 passed, 4 total/);
  expect(failureOf(run, 'Runner/Passing › Sound')).toContain('The addon is not in this Storybook.');
  expect(run.output).toMatch(/Todo \(reported only\)\s+Could not observe: The addon is not in this Storybook/);
  expect(readTrace(cwd, 'runner-passing--sound').visit?.attempt).toBe(2);
  expect(readdirSync(join(cwd, 'act-timeline/retried'))).toContain('runner-passing--sound.attempt-1.json');
  expect((await actTimeline(cwd, 'report')).output).toContain('3 stories: 2 failed, 1 not observed.');
});
