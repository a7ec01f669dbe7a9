// Runs a program that was written against 0bf363f, with what that release stored for it, and the stories of 19b13f3.
// tests/jsdom/released-checks.mjs runs the Jest and Vitest tests of 19b13f3.
import { copyFileSync, cpSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { openPreview, traceOf, urls } from '../harness';
import { ManagerPage } from '../panel/manager-page';
import { actTimeline, inCheckout, node, testStorybook } from '../runner/commands';

const stored = (path: string) => inCheckout(`tests/released/0bf363f/${path}`);
const BASELINE = stored('act-timeline-baseline.json');
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const require = createRequire(import.meta.url);

test('the stories pass under the stored baseline, and each of its keys still matches', async () => {
  const cwd = test.info().outputPath('project');
  const run = await testStorybook(cwd, urls.fixtures, ['--maxWorkers=1'], { BASELINE }, 'tests/released/program');
  expect(run.output).toMatch(/Tests: +1 skipped, 21 passed/);
  expect(run.output).not.toContain('no longer occurs');
  expect(run.code).toBe(0);

  copyFileSync(BASELINE, join(cwd, 'accepted.json'));
  for (const flags of [[], ['--prune'], ['--drop-missing']]) {
    const updated = await actTimeline(cwd, 'baseline', 'results', '--baseline', 'accepted.json', ...flags);
    expect(updated).toEqual({ code: 0, output: expect.stringContaining('11 entries, 0 added, 0 removed') });
  }
  expect(read(cwd, 'accepted.json')).toBe(read(BASELINE));
});

test('the report takes each flag, and shows the stored traces and race', async ({ page }) => {
  const cwd = test.info().outputPath('project');
  cpSync(stored('act-timeline'), join(cwd, 'stored'), { recursive: true });
  const files = ['--out', 'all.html', '--junit', 'all.xml', '--markdown', 'all.md', '--baseline', BASELINE];
  const { code, output } = await actTimeline(cwd, 'report', 'stored', ...files, '--github', '--allow-todo');
  expect(code, output).toBe(1);
  expect(output).toContain('::error title=Race in Released/Racy / Plain');
  expect(output).not.toContain('Not read');
  expect(read(cwd, 'all.xml').match(/<testcase /g)).toHaveLength(21);
  expect(read(cwd, 'all.md')).toContain('Released/Racy');

  await page.goto(pathToFileURL(join(cwd, 'all.html')).href);
  await page.getByRole('link', { name: 'Released/Accepted / Late' }).first().click();
  await expect(page.getByRole('group', { name: 'Film strip' }).getByRole('button')).toHaveCount(2);
  await expect(page.locator('.report-page')).toContainText('Word set word');
});

test('the hunt takes each flag, and finds the stored schedule again', async () => {
  const cwd = test.info().outputPath('project');
  const flags = ['--runs', '5', '--seed', '1', '--shard', '1/1', '--budget', '10m', '--timeout', '60s'];
  const hunt = await actTimeline(cwd, 'hunt', '--url', urls.fixtures, '--stories', 'released-racy--plain', ...flags);
  expect(hunt.code, hunt.output).toBe(1);
  const [before, now] = [stored(''), cwd].map((folder) => JSON.parse(read(folder, 'act-timeline/hunt.json')));
  expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(before)));
  expect(now.races).toMatchObject([{ schedule: before.races[0].schedule }]);
});

test('a stored replay link and a pinned schedule still fail their stories', async ({ page }) => {
  const [{ replayUrl }] = JSON.parse(read(stored('act-timeline/hunt.json'))).races;
  const manager = new ManagerPage(page);
  for (const query of [new URL(replayUrl).search, '?path=/story/released-racy--pinned&addonPanel=act-timeline/panel']) {
    await page.goto(`${urls.fixtures}/${query}`);
    await expect(page.getByRole('region', { name: 'Schedule' })).toContainText('GET /released/title after getByText');
    await expect(manager.status).toContainText('Failed');
  }
});

test('the docs block draws with each prop', async ({ page }) => {
  await page.goto(`${urls.fixtures}/iframe.html?id=released-flow--docs&viewMode=docs`);
  await expect(page.getByRole('button', { name: /Cleared/ })).toBeVisible({ timeout: 90_000 });
});

test('the docs block takes failures, and a story keeps its source, as at 19b13f3', async ({ page }) => {
  await page.goto(`${urls.fixtures}/iframe.html?id=released-flow-with-failures--docs&viewMode=docs`);
  await expect(page.getByRole('figure')).toContainText('GET /released/special 500', { timeout: 90_000 });
  await openPreview(page, urls.fixtures);
  const { sources } = await traceOf(page, 'released-failures--served');
  expect(JSON.stringify(sources)).toContain("fetch('/released/special')");
});

test("Node's entry points, the addon's options and the types are all there", async () => {
  const cwd = test.info().outputPath('project');
  mkdirSync(cwd, { recursive: true });
  // By its file, since Playwright would map the package's name to the source.
  const preset = require(inCheckout(require('../../package.json').exports['./preset'].default));
  const options = { configDir: inCheckout('.storybook'), configType: 'PRODUCTION', vitest: { snapshots: 'none' } };
  expect(preset.webpackFinal({}, options)).toMatchObject({ devtool: 'source-map' });
  expect(preset.webpackFinal({}, { ...options, developmentBuild: false })).toEqual({});
  expect(preset.viteFinal({}, options).plugins).not.toEqual([]);
  expect(preset.previewHead('<meta>', options)).toMatch(/^<meta>\n<script>/);
  expect(preset.managerEntries(['theirs'], options)).toEqual(['theirs', expect.stringContaining('manager')]);
  expect(require('storybook-addon-act-timeline/trace.schema.json').properties.version).toEqual({ const: 1 });
  for (const flag of ['--help', '--version']) expect((await actTimeline(cwd, flag)).code).toBe(0);

  const strict = ['--noEmit', '--strict', '--skipLibCheck', '--target', 'es2022', '--module', 'nodenext'];
  const types = ['program', 'program-19b13f3'].map((folder) => inCheckout(`tests/released/${folder}/types.ts`));
  expect(await node(cwd, [require.resolve('typescript/bin/tsc'), ...strict, ...types])).toEqual({
    code: 0,
    output: '',
  });
});
