import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatSchedule, parseSchedule, SCHEDULE_LIMITS, ScheduleError, type Change } from './schedule';

const nth = fc.integer({ min: 1, max: 9999 });
const ms = fc.integer({ min: 1, max: SCHEDULE_LIMITS.ms });
const plain = { noNullPrototype: true };
const request = fc.record(
  { method: fc.constantFrom('GET', 'POST'), url: fc.constantFrom('/', '/after', '/a/*', '/late?ms=1'), nth },
  plain,
);
const step = fc.record({ step: fc.constantFrom('userEvent.click', 'not.toBeVisible', 'until', 'after'), nth }, plain);
const play = fc.constant('play' as const);
const change: fc.Arbitrary<Change> = fc.oneof(
  fc
    .record({ type: fc.constant('order' as const), request, after: fc.oneof(request, step, play) }, plain)
    .filter(({ request, after }) => JSON.stringify(request) !== JSON.stringify(after)),
  fc.record(
    {
      type: fc.constant('stall' as const),
      ms,
      at: fc.oneof(
        fc.constant({ on: 'commit' as const }),
        fc.record({ on: fc.constantFrom('commit', 'key', 'step', 'timeout'), step }, plain),
        fc.record({ on: fc.constantFrom('set', 'fire'), timer: fc.record({ delay: fc.nat(9999), nth }, plain) }, plain),
      ),
    },
    plain,
  ),
  fc.record(
    { type: fc.constant('deliver' as const), what: fc.constantFrom('chunk', 'IndexedDB result'), nth, ms },
    { ...plain, requiredKeys: ['type', 'what', 'ms'] },
  ),
  fc.record(
    {
      type: fc.constant('delay' as const),
      what: fc.constantFrom('all work', 'the test', 'render'),
      from: step,
      until: step,
    },
    { ...plain, requiredKeys: ['type', 'what'] },
  ),
  fc.record(
    {
      type: fc.constant('delay' as const),
      what: fc.constantFrom('IndexedDB result', 'file'),
      nth,
      timeouts: fc.array(ms, { minLength: 1, maxLength: 3 }),
    },
    plain,
  ),
  fc.record({ type: fc.constant('slow' as const), factor: fc.constantFrom(1.25, 2) }, plain),
  fc.record({ type: fc.constant('late' as const), request, ms }, plain),
  fc.record({ type: fc.constant('pause' as const), at: fc.oneof(step, play), until: fc.oneof(request, ms) }, plain),
);

describe('a written schedule', () => {
  it('reads back as it was', () => {
    fc.assert(
      fc.property(fc.array(change, { maxLength: SCHEDULE_LIMITS.changes }), (schedule) => {
        expect(parseSchedule(formatSchedule(schedule))).toEqual(schedule);
      }),
      { seed: 1 },
    );
  });

  it('may be spread over lines', () => {
    const written = '\ufeffv1;\r\n  2nd GET /search   late 200 ms;\r\n  pause before play until 1st GET /a;';
    expect(formatSchedule(parseSchedule(written))).toBe(
      'v1; 2nd GET /search late 200ms; pause before play until GET /a',
    );
  });

  it.each([
    [{ changes: [] }, 'is a string'],
    ['GET /a after GET /b', 'must begin with "v1;"'],
    ['v4; GET /a sooner', 'is a v4 schedule'],
    ['v3; delay each cat', 'is not a change'],
    ['v3; delay all work from play', 'is not a change'],
    ['v2; slow 9x', 'at most 8'],
    ['v2; each letter late 5ms', 'is not a change'],
    ['v2; stall 5ms before 5ms timer is set', 'is not a change'],
    ['v1; GET /a before GET /b', '"GET /a before GET /b" is not a change'],
    ['v1; getByText after GET /a', 'is not a change'],
    ['v1; pause after play for 5ms', 'is not a change'],
    ['v1; 0th GET /a after play', 'is not a change'],
    ['v1; GET /a after 1st GET /a', 'after itself'],
    ['v1; GET /a late 2001ms', 'from 1 to 2000 ms'],
    [`v1${'; GET /a after play'.repeat(17)}`, '17 changes, and the limit is 16'],
    [`v1; GET /${'a'.repeat(2000)}`, '2009 characters, and the limit is 2000'],
  ])('is refused with its reason (%#)', (written, reason) => {
    expect(() => parseSchedule(written)).toThrow(reason);
  });

  it('is read or refused, whatever it holds', () => {
    const word = fc.constantFrom('GET', '/a', 'after', 'late', 'pause', 'for', 'until', 'play', '2nd', '5ms', ';');
    fc.assert(
      fc.property(fc.array(fc.oneof(word, fc.string())), (words) => {
        try {
          expect(parseSchedule(`v1; ${words.join(' ')}`)).toBeInstanceOf(Array);
        } catch (error) {
          expect(error).toBeInstanceOf(ScheduleError);
        }
      }),
      { seed: 1 },
    );
  });
});
