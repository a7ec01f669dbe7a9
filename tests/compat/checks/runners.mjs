import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { attempt } from '../commands.mjs';
import { served } from './browser.mjs';
import { checkProductionPanel } from './pages.mjs';
import { checkTraces, essences, failing, readTraces } from './traces.mjs';

/** Runs a test command that writes Jest's JSON to results.json, as both runners can. */
export async function runTests(project, command) {
  const file = join(project.folder, 'results.json');
  for (const old of [file, join(project.folder, 'act-timeline')]) rmSync(old, { force: true, recursive: true });
  const { code, output } = await attempt(project, command);
  writeFileSync(join(project.folder, `${command[0]}.log`), output);
  const folder = join(project.folder, 'act-timeline/traces');
  if (!existsSync(file) || !existsSync(folder)) throw new Error(`${command[0]} left no results:\n${output}`);
  const tests = JSON.parse(readFileSync(file)).testResults.flatMap(({ assertionResults }) => assertionResults);
  return { code, output, tests, traces: readTraces(folder) };
}

export const VITEST = ['vitest', 'run', '--reporter=default', '--reporter=json', '--outputFile.json=results.json'];

async function checkRun(project, label, { code, output, tests, traces }, nameOf) {
  checkTraces(project, traces, label);
  const failed = tests.filter(({ status }) => status === 'failed');
  expect(failed.map(nameOf).sort()).toEqual(failing(project));
  expect(code).toBe(1);
  expect(output).toContain('Act Timeline failed Faulty / Ends Early');
  expect(output).toContain('Act Timeline, on Faulty / Todo (reported only)');
  expect(output).toContain('Unable to find an element with the text: Saved');
  expect(output).not.toMatch(/Faulty \/ (Accepted|Expected)/);
  const report = await attempt(project, ['act-timeline', 'report']);
  expect(report).toEqual({ code: 1, output: expect.stringContaining('late-update') });
}

const testStorybook = (project, url) =>
  runTests(project, [
    'test-storybook',
    '--url',
    url,
    '--index-json',
    '--maxWorkers=1',
    '--json',
    '--outputFile',
    'results.json',
  ]);

export const checkTestRunner = (project) =>
  served(project, 'storybook-static', async (url) => {
    await checkRun(project, 'test-runner', await testStorybook(project, url), ({ ancestorTitles }) =>
      ancestorTitles.at(-1),
    );
  });

export async function checkVitest(project) {
  const results = await runTests(project, VITEST);
  await checkRun(project, 'vitest', results, ({ title }) => title);
  expect(results.output).toMatch(/❯ .*src\/Faulty.stories.tsx:\d+/);
  const reportOf = (name) =>
    results.tests.find(({ title }) => title === name).meta.reports.find(({ type }) => type === 'act-timeline');
  expect(reportOf('Ends Early')).toMatchObject({ status: 'failed', result: { findings: [{ rule: 'late-update' }] } });
  expect(reportOf('Clicks')).toMatchObject({ status: 'passed' });
  const fromTestRunner = JSON.parse(readFileSync(join(project.folder, 'traces-test-runner.json')));
  expect(essences(results.traces)).toEqual(essences(fromTestRunner));
}

/** Runs a folder of template/ that is no part of the project otherwise. */
function runApart(project, name, ...options) {
  const folder = join(project.folder, 'src', name);
  cpSync(new URL(`../template/${name}`, import.meta.url), folder, { recursive: true });
  return runTests(project, [...VITEST, ...options, `src/${name}`]).finally(() => rmSync(folder, { recursive: true }));
}

/** Storybook pauses or finishes animations before a story's `afterEach` hooks. */
export async function checkStoppedAnimation(project) {
  const { traces } = await runApart(project, 'fading');
  expect(essences(traces)['fading--slow-hook'].updates).toContainEqual(expect.stringMatching(/^free Fading isShown/));
}

/** Stories that do not end as usual, and those that only CSF factories can write. */
export async function checkRoughVitest(project) {
  const { tests, traces } = await runApart(project, 'rough', '--testTimeout=10000');
  const clean = { status: 'passed', unobserved: [], findings: [] };
  expect(essences(traces)).toMatchObject({
    'rough--hangs': { status: 'running', updates: expect.arrayContaining([expect.stringMatching(/^awaited Saver/)]) },
    'rough--after-hang': { ...clean, timers: ['timeout 100'] },
    'rough--loader-throws': { status: 'failed' },
    'rough--runs-another': clean,
    'rough--tested': clean,
    'rough--tested:ends-early': { findings: [expect.stringMatching(/^late-update/)] },
  });
  const failed = tests.filter(({ status }) => status === 'failed').map(({ title }) => title.trim());
  expect(failed).toEqual(['Hangs', 'Loader Throws', 'ends early']);
}

export const checkProduction = (project) =>
  served(project, 'storybook-production', async (url) => {
    const { code, output, traces } = await testStorybook(project, url);
    const unobserved = [{ reason: expect.stringContaining('production build of React') }];
    expect(traces['sound--clicks']).toMatchObject({ status: 'passed', unobserved });
    expect(output).toContain('developmentBuild: false');
    expect(code).toBe(1);
    await checkProductionPanel(project, url);
  });
