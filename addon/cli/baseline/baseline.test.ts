import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { finding, trace } from '../../../tests/runner/sample-traces';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { readBaseline, writeBaseline } from '../../store/baseline/baseline-file';
import { baseline } from './command';

const TEXT = '{\n  "version": 1,\n  "stories": {\n    "größe--a": [\n      "one",\n      "two"\n    ]\n  }\n}\n';
const read = (content: unknown) => readBaseline(join(scratchFolder({ 'b.json': content }), 'b.json'));

describe('the baseline file', () => {
  it('is sorted, with one entry a line and no empty story', () => {
    const file = join(scratchFolder(), 'b.json');
    writeBaseline(file, new Map(Object.entries({ 'größe--a': new Set(['two', 'one']), empty: new Set<string>() })));
    expect(readFileSync(file, 'utf8')).toBe(TEXT);
  });

  it('reads back whatever was written', () => {
    const file = join(scratchFolder(), 'b.json');
    const name = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('__proto__', 'constructor'));
    fc.assert(
      fc.property(fc.array(fc.tuple(name, fc.array(name, { minLength: 1 }))), (stories) => {
        const written = new Map(stories.map(([storyId, entries]) => [storyId, new Set(entries)]));
        writeBaseline(file, written);
        expect(readBaseline(file)).toEqual(written);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([
    ['a byte order mark', `\ufeff${TEXT}`],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ])('reads the same with %s', (_, content) => {
    expect(read(content)).toEqual(new Map([['größe--a', new Set(['one', 'two'])]]));
  });

  it.each([
    ['', 'it is empty'],
    ['{\n<<<<<<< HEAD\n', 'merge conflict at line 2'],
    [TEXT.replace('"one",', '"one"'), 'not valid JSON at line 6'],
    [Buffer.from(TEXT, 'latin1'), 'not valid UTF-8'],
    [{ version: 2 }, 'its format is 2'],
    [[], 'should have the form'],
    [{ version: 1, stories: { a: 'one' } }, '"a" should be a list of strings'],
  ])('names what is wrong with file %#', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it('must exist when it is named', () => {
    expect(() => readBaseline(join(scratchFolder(), 'b.json'))).toThrow('there is no such file');
  });
});

describe('act-timeline baseline', () => {
  beforeEach(() => {
    const spy = vi.spyOn(console, 'log').mockImplementation(() => {});
    return () => spy.mockRestore();
  });

  function update(stories: Record<string, string[]>, traces: object[], ...flags: string[]) {
    const files = Object.fromEntries(traces.map((each, index) => [`traces/${index}.json`, each]));
    const folder = scratchFolder({ ...files, 'b.json': { version: 1, stories } });
    baseline([join(folder, 'traces'), '--baseline', join(folder, 'b.json'), ...flags]);
    return JSON.parse(readFileSync(join(folder, 'b.json'), 'utf8')).stories;
  }

  const withNew = trace('a', { findings: [finding({ key: 'new' })] });

  it("replaces a story's entries, and keeps those of other shards", () => {
    expect(update({ a: ['old'], b: ['old'] }, [withNew])).toEqual({ a: ['new'], b: ['old'] });
  });

  it('accepts nothing under --prune', () => {
    expect(update({ a: ['old'] }, [withNew], '--prune')).toEqual({});
  });

  it('drops stories without a trace only when told, and never on part of a run', () => {
    expect(update({ b: ['old'] }, [withNew], '--drop-missing')).toEqual({ a: ['new'] });
    const run = { id: '1', startedAt: '', shard: { index: 1, count: 2 } };
    expect(() => update({ b: ['old'] }, [{ ...withNew, run }], '--drop-missing')).toThrow('shard 2/2');
  });

  it.each([{ status: 'failed' as const }, { unobserved: [{ reason: '', fix: '' }] }, { cut: 1 }])(
    'removes nothing on the word of a trace with %j',
    (fields) => expect(update({ a: ['old'] }, [trace('a', fields)])).toEqual({ a: ['old'] }),
  );

  it('leaves out what a story expects, and files leaked work under the story at fault', () => {
    const expecting = trace('a', { findings: [finding()], policy: { test: 'error', expect: ['late-update'] } });
    const victim = trace('b', { findings: [finding({ rule: 'leaked-work', key: 'leak', blame: expecting.story })] });
    expect(update({}, [expecting, victim])).toEqual({ a: ['in a later story: leak'] });
  });
});
