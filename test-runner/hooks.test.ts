import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { finding, trace } from '../tests/runner/sample-traces';
import { scratchFolder } from '../tests/runner/scratch-folder';
import { newRun } from '../addon/store/begin-run';
import { conclude } from '../addon/hosts/storybook/headless/conclude';
import { shardIn } from '../addon/store/shards';
import { readOptions } from '../addon/hosts/storybook/headless/read-options';

describe('shardIn', () => {
  it.each([
    [['--shard=2/10'], { index: 2, count: 10 }],
    [['--url', 'x', '--shard', '1/3', '--ci'], { index: 1, count: 3 }],
    [['--shard=0/3'], undefined],
    [['-t', 'about --shard=1/2'], undefined],
  ])('reads %j', (argv, shard) => expect(shardIn(argv)).toEqual(shard));
});

describe('readOptions', () => {
  it.each([
    [{ snapshot: 'all' }, "Did you mean 'snapshots'?"],
    [{ outDir: 'x' }, "Did you mean 'outputDir'?"],
    [{ snapshots: true }, "must be 'problems', 'all' or 'none', not true"],
    [{ test: 'error' }, 'belongs in parameters.actTimeline'],
    [{ baseline: true }, "'baseline' must be a path"],
  ])('refuses %j', (options, message) => expect(() => readOptions(options as never)).toThrow(message));

  it("lets the runner's own settings pass", () => {
    const keys = 'setup prepare preVisit postVisit getHttpHeaders tags logLevel errorMessageFormatter'.split(' ');
    expect(() => readOptions(Object.fromEntries(keys.map((key) => [key, undefined])))).not.toThrow();
  });
});

describe('conclude', () => {
  const settings = () => ({
    directory: scratchFolder(),
    baseline: new Map([['a', new Set(['old'])]]),
    snapshots: undefined,
  });

  it('accepts a finding of the baseline on whatever line, and only in its own story', () => {
    const findings = [finding({ key: 'old', source: { file: 'src/Profile.tsx', line: 99 } })];
    expect(conclude(trace('a', { findings }), settings(), newRun(), {})).toEqual({ failed: false, message: '' });
    expect(conclude(trace('b', { findings }), settings(), newRun(), {}).failed).toBe(true);
  });

  it('fails on a new finding beside an accepted one', () => {
    const findings = [finding({ key: 'old', message: 'Known.' }), finding({ key: 'new', message: 'Fresh.' })];
    const { failed, message } = conclude(trace('a', { findings }), settings(), newRun(), {});
    expect([failed, message.includes('Known.'), message.includes('Fresh.')]).toEqual([true, false, true]);
  });

  it('fails no story because its trace cannot be written', () => {
    const directory = join(scratchFolder({ taken: '' }), 'taken');
    expect(conclude(trace('b'), { ...settings(), directory }, newRun(), {})).toEqual({
      failed: false,
      message: expect.stringContaining('could not write the trace of b'),
    });
  });
});
