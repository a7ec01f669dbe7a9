import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finding, trace } from '../../../../tests/runner/sample-traces';
import { scratchFolder } from '../../../../tests/runner/scratch-folder';
import { createCommands, vitestPlugin, type CommandContext } from './plugin';

const inBrowser = (name: string, shard?: { index: number; count: number }): CommandContext => ({
  project: { config: { browser: { name } }, vitest: { config: { shard } } },
});
const chromium = inBrowser('chromium');
const outcome = (id: string, fields = {}, attempt = 1) => ({ trace: JSON.stringify(trace(id, fields)), attempt });

test('the first file clears earlier traces, and later files and projects join its run', () => {
  const outputDir = scratchFolder({ 'traces/old.json': trace('old') });
  for (const [id, context] of Object.entries({ a: chromium, b: inBrowser('firefox') })) {
    const commands = createCommands({ outputDir, snapshots: 'all' });
    expect(commands.actTimelineBegin(context)).toEqual({ snapshots: 'all', inBaseline: [] });
    expect(commands.actTimelineConclude(context, outcome(id))).toEqual({ failed: false, message: '' });
  }
  const names = readdirSync(join(outputDir, 'traces'));
  expect(names).toEqual(['a.json', 'b.firefox.json']);
  const [a, b] = names.map((name) => JSON.parse(readFileSync(join(outputDir, 'traces', name), 'utf8')));
  expect(a.run).toEqual(b.run);
});

test("a trace names Vitest's shard, and a retry keeps the attempt before it", () => {
  const outputDir = scratchFolder();
  const commands = createCommands({ outputDir });
  const context = inBrowser('chromium', { index: 2, count: 3 });
  for (const attempt of [1, 2]) commands.actTimelineConclude(context, outcome('a', {}, attempt));
  expect(JSON.parse(readFileSync(join(outputDir, 'traces/a.json'), 'utf8'))).toMatchObject({
    run: { shard: { index: 2, count: 3 } },
    visit: { attempt: 2 },
  });
  expect(readdirSync(join(outputDir, 'retried'))).toEqual(['a.attempt-1.json']);
});

test('a finding fails its story unless the baseline holds it', () => {
  const outputDir = scratchFolder({ 'accepted.json': { version: 1, stories: { a: [finding().key] } } });
  const commands = createCommands({ outputDir, baseline: join(outputDir, 'accepted.json') });
  const fails = (id: string) => commands.actTimelineConclude(chromium, outcome(id, { findings: [finding()] })).failed;
  expect([fails('a'), fails('b')]).toEqual([false, true]);
});

test.each([
  [true, 'it must be an object.'],
  [{ outputdir: 'x' }, "there is no option 'outputdir'. Did you mean 'outputDir'?"],
  [{ reporters: [] }, "there is no option 'reporters'. There are outputDir, baseline, snapshots."],
  [{ snapshots: 'some' }, "'snapshots' must be 'problems', 'all' or 'none'"],
])('refuses the option %j', (options, reason) => {
  expect(() => vitestPlugin('dist', options)).toThrow(`Act Timeline, in the addon's option vitest: ${reason}`);
});
