import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finding, trace } from '../../tests/runner/sample-traces';
import { scratchFolder } from '../../tests/runner/scratch-folder';
import { beginRun, newRun } from './begin-run';
import { findResults, readTraces } from './find-results';
import { fileStem } from './layout';
import { coverageOf } from './shards';
import { serialize, writeTrace } from './write-trace';

const names = (folder: string) => readdirSync(join(folder, 'traces')).sort();

function runShard(folder: string, index: number, count: number, ...storyIds: string[]) {
  const run = beginRun(folder, { index, count });
  for (const storyId of storyIds) writeTrace(folder, trace(storyId), run);
  return run;
}

describe('fileStem', () => {
  it.each(['forms-input--with-label', '按钮--主要', 'größe--klein'])('keeps the id %s', (id) => {
    expect(fileStem(id)).toBe(id);
  });

  it('gives different ids different, portable names, also where case is ignored', () => {
    const id = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 300, size: 'max' }),
      fc.constantFrom('A', 'a', '../a', 'nul', ''),
    );
    fc.assert(
      fc.property(id, id, (a, b) => {
        expect(fileStem(a)).toMatch(/^(?!nul$)[^/\\:*?"<>|.\0]+$/);
        expect(Buffer.byteLength(fileStem(a))).toBeLessThan(220);
        expect(fileStem(a).toLowerCase() === fileStem(b).toLowerCase()).toBe(a === b);
      }),
      { seed: 1 },
    );
  });
});

describe('beginRun', () => {
  it('clears earlier traces and the report, and nothing else', () => {
    const folder = scratchFolder({ 'traces/old.json': '', 'traces/notes.txt': '', 'report.html': '', 'hunt.json': '' });
    runShard(folder, 1, 2, 'a');
    beginRun(folder);
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual([
      'hunt.json',
      'traces',
      join('traces', 'notes.txt'),
    ]);
  });

  it('keeps only the other shards of the same split', () => {
    const folder = scratchFolder();
    writeTrace(folder, trace('unsharded'), beginRun(folder));
    runShard(folder, 1, 2, 'a', 'deleted');
    runShard(folder, 2, 2, 'b');
    runShard(folder, 1, 2, 'a');
    expect(names(folder)).toEqual(['a.json', 'b.json']);
    runShard(folder, 1, 3, 'c');
    expect(names(folder)).toEqual(['c.json']);
  });

  it('lets the report tell a shard that is missing or left from before', () => {
    const folder = scratchFolder();
    const first = runShard(folder, 1, 2, 'a');
    expect(coverageOf([first])).toEqual({ complete: false, notes: ['There is no trace from shard 2/2.'] });
    const second = runShard(folder, 2, 2, 'b');
    expect(coverageOf([first, second])).toEqual({ complete: true, notes: [] });
    const again = runShard(folder, 1, 2, 'a');
    expect(coverageOf([again, second]).notes).toEqual([expect.stringContaining(`2/2 date from ${second.startedAt}`)]);
    expect(coverageOf([again, runShard(folder, 2, 2, 'b')]).notes).toEqual([]);
  });
});

describe('writeTrace', () => {
  it('keeps browsers and attempts apart', () => {
    const [folder, run] = [scratchFolder(), newRun()];
    writeTrace(folder, trace('a', { status: 'failed' }), run);
    writeTrace(folder, trace('a'), run, { attempt: 2 });
    writeTrace(folder, trace('a'), run, { browser: 'firefox' });
    expect(names(folder)).toEqual(['a.firefox.json', 'a.json']);
    expect(JSON.parse(readFileSync(join(folder, 'retried/a.attempt-1.json'), 'utf8')).status).toBe('failed');
    expect([...readTraces(findResults([folder]))].map(({ trace }) => trace.status)).toEqual(['passed', 'passed']);
  });

  it('gives up snapshots, then events, to stay under the limit, and says so', () => {
    const small = trace('a', { findings: [finding()] });
    const size = Buffer.byteLength(JSON.stringify(small));
    const large = { ...small, snapshots: { page: 'x'.repeat(1000) } as never };
    expect(JSON.parse(serialize(large, size + 1))).toEqual(small);
    expect(JSON.parse(serialize(large, size))).toMatchObject({
      events: [],
      findings: small.findings,
      unobserved: [{ reason: expect.stringContaining('events were left out') }],
    });
  });
});

describe('findResults', () => {
  it('finds traces and hunts at any depth, each once', () => {
    const folder = scratchFolder({
      'shard-1/traces/a.json': trace('a'),
      'shard-2/act-timeline/traces/b.json': trace('b'),
      'hunt/hunt.json': '',
      'hunt/hunt/shard-1-of-1.json': '',
      'node_modules/x/package.json': '',
    });
    symlinkSync(folder, join(folder, 'shard-1/loop'));
    const { traceFiles, huntFolders, unread } = findResults([folder, join(folder, 'shard-1')]);
    expect(traceFiles.map((file) => relative(folder, file))).toEqual([
      join('shard-1/traces/a.json'),
      join('shard-2/act-timeline/traces/b.json'),
    ]);
    expect(huntFolders).toEqual([join(folder, 'hunt')]);
    expect(unread).toEqual([]);
  });

  it('takes a foreign file for a lost trace only in the folder of traces', () => {
    const results = findResults([scratchFolder({ 'package.json': {}, 'traces/a.json': '\0\0\0' })]);
    expect([...readTraces(results)]).toEqual([]);
    expect(results.unread.map(({ foreign }) => foreign)).toEqual([true, false]);
  });

  it("reads a copy of a trace once, but keeps another run's trace of the same story", () => {
    const folder = scratchFolder();
    const file = writeTrace(join(folder, 'one'), trace('a'), newRun());
    writeTrace(join(folder, 'two'), trace('a'), newRun());
    writeFileSync(join(folder, 'copy.json'), readFileSync(file));
    expect([...readTraces(findResults([folder]))]).toHaveLength(2);
  });
});
