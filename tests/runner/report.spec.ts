import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import AxeBuilder from '@axe-core/playwright';
import { expect, test, type Page } from '@playwright/test';
import { finding, HOSTILE, trace } from './sample-traces';
import { actTimeline } from './commands';

/** A folder with these files in it. Anything but a string is written as JSON. */
function project(files: Record<string, unknown>): string {
  const cwd = test.info().outputPath('project');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(cwd, name, '..'), { recursive: true });
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return cwd;
}

const open = (page: Page, cwd: string) => page.goto(pathToFileURL(join(cwd, 'act-timeline/report.html')).href);

test('merges folders, names the files that it cannot read, and reports the rest', async ({ page }) => {
  const cwd = project({
    'one/traces/a.json': trace('a', { findings: [finding()] }),
    'one/traces/cut.json': '{"version":1,"story":',
    'two/traces/b.json': trace('b', { findings: [finding({ rule: 'fixed-sleep', severity: 'warn' })] }),
    'two/traces/newer.json': { ...trace('c'), version: 2 },
    'two/package.json': { name: 'other' },
  });
  const { code, output } = await actTimeline(cwd, 'report', 'one', 'two');
  expect(output).toMatch(/one\/traces\/cut\.json\n +damaged/);
  expect(output).toMatch(/two\/traces\/newer\.json\n +written by a newer version/);
  expect(output).toMatch(/two\/package\.json\n +not an Act Timeline trace/);
  expect(output).toContain('2 stories: 1 failed, 1 with warnings. 2 causes. 3 files not read.');
  expect(code).toBe(1);

  await open(page, cwd);
  await expect(page.getByRole('heading', { level: 3 })).toHaveText(['To fix', 'Files not read']);
  await page.getByText('What the results and the verdicts mean').click();
  await expect(page.getByRole('definition').filter({ hasText: "test: 'todo'" })).toBeVisible();
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('.atl').first()).toHaveAttribute('data-mode', colorScheme);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
});

test('exits with 0 when clean, and with 2 when it cannot tell', async () => {
  const cwd = project({ 'clean/a.json': trace('a'), 'damaged/a.json': '', 'empty/notes.txt': '' });
  const outcomes = await Promise.all(
    [
      ['report', 'clean'],
      ['report', 'clean', 'damaged', '--out', 'other.html'],
      ['report', 'empty'],
      ['report', 'nowhere'],
      ['report', 'clean', '--jnit', 'x'],
      ['report', 'clean', '--out', 'empty'],
      ['reprot'],
    ].map((args) => actTimeline(cwd, ...args)),
  );
  expect(outcomes.map(({ code, output }) => [code, output.trim().split('\n').pop()])).toEqual([
    [0, 'Report: act-timeline/report.html'],
    [2, 'Report: other.html'],
    [2, expect.stringContaining('There is no trace in empty.')],
    [2, expect.stringContaining('There is no trace in nowhere.')],
    [2, "act-timeline: Unknown option '--jnit'. See act-timeline report --help."],
    [2, 'act-timeline: Cannot write empty: it is a folder.'],
    [2, "act-timeline: There is no command 'reprot'. Did you mean 'report'?"],
  ]);
});

test('keeps markup as text in the page and in JUnit XML', async ({ page }) => {
  const story = { id: HOSTILE, title: HOSTILE, name: HOSTILE };
  const findings = [finding({ rule: HOSTILE, message: HOSTILE, cause: HOSTILE, fix: HOSTILE })];
  const race = { storyId: HOSTILE, error: HOSTILE, schedule: HOSTILE, replayUrl: 'javascript:document.title=1' };
  const cwd = project({
    'act-timeline/traces/a.json': trace('a', { story, findings }),
    'act-timeline/hunt.json': { version: 1, races: [race] },
  });
  await actTimeline(cwd, 'report', '--junit', 'out/junit.xml');
  await open(page, cwd);
  await expect(page.getByRole('region', { name: 'Hunt' })).toContainText('javascript:document.title=1');
  await expect(page.locator('a:not([href^="#"])')).toHaveCount(0);
  await page.getByRole('table').getByRole('link').click();
  await expect(page.locator('.report-view')).toContainText('<img src=x');
  await expect(page.locator('img, #injected')).toHaveCount(0);

  const parsed = await page.evaluate(
    (xml) => {
      const document = new DOMParser().parseFromString(xml, 'text/xml');
      const tags = [...document.querySelectorAll('*')].map(({ tagName }) => tagName);
      return { tags: [...new Set(tags)], name: document.querySelector('testcase')?.getAttribute('name') };
    },
    readFileSync(join(cwd, 'out/junit.xml'), 'utf8'),
  );
  expect(parsed.tags).toEqual(['testsuites', 'testsuite', 'testcase', 'failure']);
  expect(parsed.name).toContain('</script><!--<script><img src=x');
});

test("shows a race's passing and failing runs side by side", async ({ page }) => {
  const [passing, failing] = [trace('search'), trace('search', { status: 'failed', duration: 170 })];
  const sentence = 'fails when GET /search?q=j answers after GET /search?q=ja';
  const replayUrl = 'http://localhost:6006/?path=/story/search';
  const race = { storyId: 'search', story: passing.story, error: 'No Jane', schedule: 'a', sentence, replayUrl };
  const cwd = project({
    'act-timeline/hunt.json': { version: 1, races: [race] },
    'act-timeline/hunt/shard-1-of-1.json': { version: 1, races: [{ ...race, passing, failing }] },
  });
  const { code, output } = await actTimeline(cwd, 'report');
  expect(output).toContain(sentence);
  expect(code).toBe(1);
  await open(page, cwd);
  await page.getByRole('link', { name: 'Samples / search' }).click();
  await expect(page.locator('.report-page').getByRole('link', { name: replayUrl })).toHaveAttribute('href', replayUrl);
  await expect(page.locator('.report-view')).toContainText(/Passing run Clean.*Failing run Failed/);
  const rulers = page.locator('.atl-ruler');
  await expect(rulers.first()).toContainText('160 ms');
  await page.getByRole('button', { name: 'Zoom in' }).first().click();
  await expect(rulers.last()).toHaveText(await rulers.first().textContent());
  await page.locator('.report-page').getByLabel('Your Storybook is at').fill('example.test/ui?path=/docs/other');
  await page.reload();
  await expect(page.locator('.report-page a[href^=http]')).toHaveAttribute(
    'href',
    'http://example.test/ui/?path=/story/search',
  );
});

test('with 2,000 stories it unpacks only the one that is opened, and keeps the filter', async ({ page }) => {
  const stories = Array.from({ length: 2000 }, (_, index) => trace(`s${index}`, { findings: [finding()] }));
  const cwd = project(Object.fromEntries(stories.map((each) => [`act-timeline/traces/${each.story.id}.json`, each])));
  expect((await actTimeline(cwd, 'report')).output).toContain('2,000 stories: 2,000 failed.');
  await page.addInitScript(() => {
    const counter = Object.assign(window, { unpacked: 0 });
    counter.DecompressionStream = new Proxy(DecompressionStream, {
      construct: (Stream, [format]) => (counter.unpacked++, new Stream(format)),
    });
  });
  await open(page, cwd);
  await expect(page.getByRole('row')).toHaveCount(201);
  await page.getByRole('searchbox').fill('s1999');
  const link = page.getByRole('table').getByRole('link');
  await link.click();
  await expect(page.locator('.report-view')).toContainText('late-update');
  expect(await page.evaluate('unpacked')).toBe(1);
  await page.goBack();
  await expect(page.getByRole('searchbox')).toHaveValue('s1999');
  await expect(link).toBeFocused();
});

test("a story's page has its code, unless the report is made without source", async ({ page }) => {
  const cwd = project({
    'act-timeline/traces/a.json': trace('a', { findings: [finding({ source: { file: 'src/Profile.tsx', line: 2 } })] }),
    'src/Profile.tsx': 'load()\n  .then(setUser); // <b>late</b>',
  });
  for (const [flags, lines] of [
    [[], ['  .then(setUser); // <b>late</b>']],
    [['--no-source'], []],
  ]) {
    await actTimeline(cwd, 'report', ...flags);
    await open(page, cwd);
    await page.getByRole('link', { name: 'Samples / a' }).first().click();
    await expect(page.getByRole('figure', { name: 'Source: src/Profile.tsx:2' })).toBeInViewport();
    await expect(page.getByRole('figure').locator('mark')).toHaveText(lines);
  }
});

test('the first screen has the failures, then the most frequent cause, and the keyboard scrolls it', async ({
  page,
}) => {
  const stories = [
    ...Array.from({ length: 60 }, (_, at) => trace(`s${at}`, { findings: [finding()], policy: { test: 'todo' } })),
    trace('rare', { findings: [finding({ rule: 'act-misuse' })], policy: { test: 'todo' } }),
    trace('z', { visit: { failure: 'The kettle timed out.' } }),
  ];
  const cwd = project(Object.fromEntries(stories.map((each) => [`act-timeline/traces/${each.story.id}.json`, each])));
  await actTimeline(cwd, 'report');
  await open(page, cwd);
  await expect(page.getByRole('listitem')).toHaveText([/kettle/, /^60 stories late-update/, /^1 story act-misuse/]);
  await expect(page.getByRole('listitem').last()).toBeInViewport();
  await expect(page.getByRole('listitem').getByRole('link')).toHaveCount(3);
  await page.keyboard.press('End');
  await expect(page.getByRole('row').last()).toBeInViewport();

  await page.getByRole('searchbox').fill('OUT kettle');
  await page.reload();
  await expect(page.getByRole('table').getByRole('link')).toHaveText(['Samples / z']);
});

test('a link opens the same story in the next report, or says that it is gone', async ({ page }) => {
  const cwd = project({
    'one/b.json': trace('b'),
    'two/a.json': trace('a'),
    'two/b.json': trace('b'),
    'three/a.json': trace('a'),
  });
  await actTimeline(cwd, 'report', 'one');
  await open(page, cwd);
  await page.getByRole('link', { name: 'Samples / b' }).click();
  await actTimeline(cwd, 'report', 'two');
  await page.reload();
  await expect(page).toHaveTitle('b – Samples – Act Timeline report');
  await expect(page.getByText("snapshots: 'all'")).toBeVisible();
  await page.evaluate("location.hash = '#/story/0/b'");
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Samples / b');
  await actTimeline(cwd, 'report', 'three');
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('b is not in this report');
});

test("a story's page has the finding that was seen in a later story", async ({ page }) => {
  const culprit = trace('a');
  const victim = trace('b', { findings: [finding({ rule: 'leaked-work', blame: culprit.story })] });
  const cwd = project({ 'act-timeline/traces/a.json': culprit, 'act-timeline/traces/b.json': victim });
  await actTimeline(cwd, 'report');
  await open(page, cwd);
  await page.getByRole('link', { name: 'Samples / a' }).first().click();
  await expect(page.getByRole('list', { name: 'Findings' })).toContainText('leaked-work');
  await expect(page.locator('.report-page')).not.toContainText(/clean/i);
  await page.getByRole('link', { name: 'Samples / b' }).click();
  await expect(page.getByRole('list', { name: 'Findings' })).toContainText('started by Samples / a');
  await expect(page.locator('.report-page > header')).toContainText('not at fault');
});

test('a dialog from jsdom, where the scrollbar seems as wide as the window, has room', async ({ page }) => {
  const nodes = [
    'A line of several words',
    { tag: 'p', children: [0] },
    { tag: 'body', attributes: { style: 'padding-right: 1024px; overflow: hidden' }, children: [1] },
    { tag: 'html', children: [2] },
  ];
  const snapshots = {
    viewport: { width: 1024, height: 768 },
    frames: [{ commit: 2, at: 0, root: 3 }],
    nodes,
    sheets: [],
  };
  const cwd = project({ 'act-timeline/traces/a.json': trace('a', { snapshots }) });
  await actTimeline(cwd, 'report');
  await open(page, cwd);
  await page.getByRole('link', { name: 'Samples / a' }).click();
  const text = page.getByRole('region', { name: 'Snapshot' }).frameLocator('iframe').getByText('A line');
  await expect.poll(() => text.evaluate((element) => element.clientWidth)).toBeGreaterThan(900);
});
