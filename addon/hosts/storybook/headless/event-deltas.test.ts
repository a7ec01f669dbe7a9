import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromDeltas, toDeltas } from './event-deltas';

const SHARED = { file: 'a.tsx', line: 1 };
const value = fc.constantFrom(undefined, 0, 1, '', 'a', true, false, SHARED, { ...SHARED }, [], [{ text: 'a' }]);
const event = fc.record(
  { kind: fc.constantFrom('update', 'commit', 'timer'), id: fc.nat(), cause: value, source: value, after: value },
  { requiredKeys: ['kind', 'id'] },
);
const alike = fc.record({ kind: fc.constant('update'), id: fc.nat(), cause: value, source: value });
const asSent = (data) => JSON.parse(JSON.stringify(data));

test('events come out of the page as they went in, also when the function is sent there as text', () => {
  const inPage = new Function(`return ${toDeltas}`)();
  fc.assert(
    fc.property(fc.array(fc.oneof(event, alike)), (events) => {
      expect(asSent(fromDeltas(asSent(inPage(events))))).toStrictEqual(asSent(events));
    }),
    { seed: 1 },
  );
});

test('what an event shares with the last of its kind is not sent', () => {
  const update = (id) => ({ kind: 'update', id, component: 'Row', source: SHARED });
  expect(toDeltas([update(1), { kind: 'commit', id: 2 }, update(3)]).at(-1)).toEqual(['update', 1, 3]);
});
