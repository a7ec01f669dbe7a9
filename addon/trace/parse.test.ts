import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SEARCH } from '../ui/samples/search';
import { checkTraceSize, MAX_TRACE_BYTES, parseTrace, TraceFileError } from './parse';

const trace = { ...SEARCH, story: { ...SEARCH.story, name: 'Søk 🔎' } };
const json = JSON.stringify(trace, null, 2);
const parse = (data: unknown) => () => parseTrace(Buffer.from(typeof data === 'string' ? data : JSON.stringify(data)));

describe('parseTrace', () => {
  it.each([
    ['UTF-8', Buffer.from(json)],
    ['UTF-8 with a BOM and CRLF', Buffer.from(`\ufeff${json.replaceAll('\n', '\r\n')}\r\n`)],
    ['UTF-16LE', Buffer.from(`\ufeff${json}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${json}`, 'utf16le').swap16()],
    ['UTF-16LE with no BOM', Buffer.from(json, 'utf16le')],
    ['UTF-16BE with no BOM', Buffer.from(json, 'utf16le').swap16()],
  ])('reads %s', (_, bytes) => expect(parseTrace(bytes)).toEqual(trace));

  it('keeps fields that it does not know', () => {
    const richer = { ...trace, shard: 3, events: trace.events.map((event) => ({ ...event, lane: 1 })) };
    expect(parse(richer)()).toEqual(richer);
  });

  it.each([
    ['', 'damaged: the file is empty'],
    [json.slice(0, 500), 'damaged: its JSON is broken or cut short'],
    ['<html>', 'not an Act Timeline trace: it is not JSON'],
    ['null', 'not an Act Timeline trace'],
    [{ version: 1, races: [] }, 'not an Act Timeline trace'],
    [{ version: 2, story: 'a' }, 'written by a newer version: its format is 2'],
    [{ ...trace, counts: undefined }, 'damaged: `counts` is missing'],
    [{ ...trace, events: [{ ...trace.events[0], at: 'soon' }] }, 'damaged: `events.0.at` should be number'],
    [{ ...trace, events: trace.events.toReversed() }, 'damaged: `events.1.id` is out of order'],
  ])('names what is wrong with bad file %#', (data, message) => expect(parse(data)).toThrow(message));

  it('refuses bytes that are not text, and does not replace them', () => {
    expect(() => parseTrace(Buffer.from(json, 'latin1'))).toThrow('damaged: it is not valid UTF-8 text');
  });

  it('refuses a file past the limit by its size alone', () => {
    expect(() => checkTraceSize(MAX_TRACE_BYTES)).not.toThrow();
    expect(() => checkTraceSize(MAX_TRACE_BYTES + 1)).toThrow('it has 129 MB, and the limit is 128 MB');
  });

  it('throws only its own error for any bytes', () => {
    const refused = (bytes: Uint8Array) => void expect(() => parseTrace(bytes)).toThrow(TraceFileError);
    fc.assert(
      fc.property(
        fc.oneof(
          fc.uint8Array(),
          fc.json().map((text) => Buffer.from(text)),
        ),
        refused,
      ),
      { seed: 1 },
    );
  });
});
