import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { readHunts, type HuntFile } from '../../addon/store/hunt-file';
import { urls } from '../harness';
import { freePort } from '../harness/serve.mjs';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

function start(args: string[], env = {}) {
  const cwd = test.info().outputPath();
  mkdirSync(cwd, { recursive: true });
  const child = spawn(process.execPath, [CLI, 'hunt', ...args], { cwd, env: { ...process.env, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const folder = join(cwd, 'act-timeline');
  const file = () => JSON.parse(readFileSync(join(folder, 'hunt.json'), 'utf8')) as HuntFile;
  const ended = once(child, 'close').then(([code]) => ({ code, output, folder, file }));
  return { child, ended, output: () => output };
}

const among = (names: string, ...flags: string[]) => [
  '--url',
  urls.fixtures,
  '--stories',
  `hunt--@(${names})`,
  ...flags,
];

test('tells a race from a broken story, and hands back a link that replays it', async ({ page }) => {
  const { code, output, folder, file } = await start(among('racy|broken|still')).ended;
  expect(code, output).toBe(1);
  expect(output).toMatch(
    /hunt--racy fails when the request GET \/first at \S+:\d+ has not been answered before getByText\("First"\) at \S+hunt.stories.tsx:33/,
  );
  expect(output).toContain('1 race, 1 broken, 1 skipped');
  expect(output).toContain('broken    Broken as written');
  expect(file()).toMatchObject({
    version: 1,
    races: [
      {
        storyId: 'hunt--racy',
        error: expect.stringContaining('Unable to find'),
        schedule: 'v1; GET /first after getByText',
      },
    ],
    broken: [{ storyId: 'hunt--broken' }],
    skipped: ['hunt--still'],
  });
  expect(readHunts([folder]).races).toMatchObject([{ passing: { status: 'passed' }, failing: { status: 'failed' } }]);

  await page.setViewportSize({ width: 1400, height: 1400 });
  await page.goto(file().races[0]!.replayUrl);
  await expect(page.getByRole('region', { name: 'Schedule' })).toContainText('GET /first after getByText');
  await page.getByLabel('All events').check();
  await page.getByPlaceholder('Filter').fill('GET');
  await expect(page.getByText('marked', { exact: true }).locator('..')).toContainText('GET /first');
  await page.getByRole('tab', { name: /Interactions/ }).click();
  await expect(page.getByText('Fail', { exact: true })).toBeVisible();
});

test("honours a pitfall's expect, and gives each run clean storage", async () => {
  const { code, output, file } = await start(among('pitfall|stateful', '--runs', '3')).ended;
  expect(code, output).toBe(0);
  expect(file()).toMatchObject({ races: [], passed: ['hunt--pitfall', 'hunt--stateful'] });
});

test('keeps what a shard has found at Ctrl-C', async () => {
  const hunt = start(among('broken|racy|sound', '--shard', '1/2'));
  await expect.poll(hunt.output, { timeout: 60_000 }).toContain('already fails with its normal timing');
  hunt.child.kill('SIGINT');
  const { code, file } = await hunt.ended;
  expect(code).toBe(1);
  expect(file()).toMatchObject({
    broken: [{ storyId: 'hunt--broken' }],
    unfinished: [{ storyId: 'hunt--sound', reason: 'the hunt was interrupted' }],
  });
});

test('does not call a hunt clean whose budget allowed no run', async () => {
  const { code, output } = await start(among('racy', '--budget', '1ms')).ended;
  expect(output).toContain('the time budget ran out');
  expect(code).toBe(2);
});

test('loses one run to a story that hangs', async () => {
  const { output, file } = await start(among('hangs', '--timeout', '8s', '--runs', '3')).ended;
  expect(output).toContain('showed no race in 3 runs (1 run hung or crashed)');
  expect(file().passed).toEqual(['hunt--hangs']);
});

test('loses one run to a page that crashes', async () => {
  const browser = test.info().outputPath('browser-with-small-heap');
  const script = `#!/bin/sh\nexec "${process.env.CHROME_PATH}" --js-flags=--max-old-space-size=96 "$@"\n`;
  writeFileSync(browser, script, { mode: 0o755 });
  const { output } = await start(among('crashes', '--timeout', '10m', '--runs', '3'), { CHROME_PATH: browser }).ended;
  expect(output).toContain('showed no race in 3 runs (1 run hung or crashed)');
});

test('exits with 2 and the reason when it cannot run', async () => {
  const cases = [
    [['--url', `http://127.0.0.1:${await freePort()}`], 'Could not reach'],
    [['--url', `${urls.fixtures}/nowhere`], 'There is no Storybook at'],
    [['--url', urls.bare], 'does not have the addon'],
    [among('misspelt'), 'No id matches'],
    [[], '--url is missing'],
  ] as const;
  for (const [args, reason] of cases) {
    expect(await start([...args]).ended).toMatchObject({ code: 2, output: expect.stringContaining(reason) });
  }
});

test('finds a race of each kind of timing on two workers, and none in its twin', async () => {
  test.setTimeout(400_000);
  const { file, output } = await start(['--url', urls.fixtures, '--stories', 'timing--*', '--workers', '2']).ended;
  const sentences = Object.fromEntries(
    file().races.map(({ storyId, sentence }) => [storyId.replace('timing--', ''), sentence]),
  );
  const late = (work) =>
    expect.stringMatching(new RegExp(`^fails when ${work}.* has not .* before getByText\\("Done"\\) at `));
  expect([file().flaky, file().broken, file().unfinished], output).toEqual([[], [], []]);
  expect(sentences, output).toEqual({
    'chunk-racy': late('stream at'),
    'database-racy': late('IndexedDB transaction'),
    'debounce-racy': expect.stringMatching(/the 400 ms timer at \S+ fires during userEvent\.type/),
    'file-racy': late('FileReader'),
    'frame-racy': late('the animation frame at'),
    'image-racy': late('.*image'),
    'message-racy': late('a message from the BroadcastChannel'),
    'module-racy': late('import'),
    'push-racy': late('a message from the BroadcastChannel'),
    'render-racy': late('the update to `text` at'),
    'upload-racy': late('Blob.text'),
    'waterfall-racy': expect.stringMatching(/2× as slow: findByText.* usually takes 1,\d+ ms of its 2,000 ms$/),
    'worker-racy': late('message to a Worker at'),
  });
  for (const { advice } of file().races) expect(advice).toMatch(/\(at tests\/hunt\/timing\.stories\.tsx:\d+\)/);
});
