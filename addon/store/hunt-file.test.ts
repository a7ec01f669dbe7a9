import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import type { Trace } from '../trace/trace';
import { noVerdicts } from '../trace/verdict';
import { readHunts, writeHunt, type HuntFile } from './hunt-file';

function folder(): string {
  const path = mkdtempSync(join(tmpdir(), 'hunt-file-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

function found(storyId: string): HuntFile {
  const story = { id: storyId, title: 'A', name: 'B' };
  const failing: Trace = {
    version: 1,
    story,
    status: 'failed',
    duration: 1,
    unobserved: [],
    counts: noVerdicts(),
    pending: [],
    events: [],
    findings: [],
  };
  const race = { storyId, error: 'No.', schedule: 'v1', replayUrl: 'http://localhost/', failing };
  return { version: 1, races: [race], flaky: [], coverage: [], broken: [], unfinished: [], passed: [], skipped: [] };
}

const idsIn = (...folders: string[]) => readHunts(folders).races.map(({ storyId }) => storyId);

it('keeps the races of every shard, with their traces, when folders are copied over one another', () => {
  const [first, second] = [folder(), folder()];
  writeHunt(first, { index: 1, count: 2 }, found('a'));
  writeHunt(second, { index: 2, count: 2 }, found('b'));
  cpSync(second, first, { recursive: true });
  expect(readHunts([first, second]).races).toEqual([...found('a').races, ...found('b').races]);
  expect(idsIn(first)).toEqual(['a', 'b']);
  expect(readFileSync(join(first, 'hunt.json'), 'utf8')).not.toContain('failing');
});

it('forgets an earlier hunt', () => {
  const path = folder();
  writeHunt(path, { index: 2, count: 2 }, found('a'));
  writeHunt(path, { index: 1, count: 1 }, found('b'));
  expect(idsIn(path)).toEqual(['b']);
});

it.each(['utf8', 'utf16le'] as const)('reads a lone hunt.json saved as %s with a byte order mark', (encoding) => {
  const path = folder();
  writeFileSync(join(path, 'hunt.json'), `\ufeff${JSON.stringify(found('a'))}\r\n`, encoding);
  expect(idsIn(path)).toEqual(['a']);
});

it.each([
  ['{"version":1,', 'JSON'],
  ['{"version":2}', 'it has version 2'],
  ['null', 'not the result of a hunt'],
])('names a file that holds %s, and reads the rest', (text, reason) => {
  const path = folder();
  writeHunt(path, { index: 1, count: 1 }, found('a'));
  writeFileSync(join(path, 'hunt.json'), text);
  expect(readHunts([path, join(path, 'absent')])).toMatchObject({
    races: [{ storyId: 'a' }],
    problems: [{ file: join(path, 'hunt.json'), reason: expect.stringContaining(reason) }],
  });
});

it('keeps all races of one story', () => {
  const directory = folder();
  const [race] = found('a').races;
  writeHunt(directory, { index: 1, count: 1 }, { ...found('a'), races: [race, { ...race, schedule: 'v2' }] });
  expect(readHunts([directory]).races.map(({ schedule }) => schedule)).toEqual(['v1', 'v2']);
});
