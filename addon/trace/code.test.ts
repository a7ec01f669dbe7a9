import { expect, it } from 'vitest';
import { excerptsOf, numberLines, placesOf } from './code';

const at = (file, line) => ({ file, line });
const step = (id, line, label = 'click') => ({ kind: 'step', id, at: id, label, source: at('test.ts', line) });
const update = (id, fields) => ({ kind: 'update', id, at: id, verdict: 'late', source: at('App.ts', 3), ...fields });

it("pairs an event's line with that of the step that caused it, waited for it or came last", () => {
  const updates = [update(4, { cause: 1, wait: 2 }), update(5, { wait: 2 }), update(6), update(7, { verdict: 'free' })];
  const trace = { events: [step(1, 10), step(2, 20), step(3, 30), ...updates] };
  expect(updates.map((event) => placesOf(trace, event).test?.line)).toEqual([10, 20, 30, undefined]);
  expect(placesOf(trace, trace.events[0])).toEqual({ source: at('test.ts', 10), test: undefined });
  expect(placesOf(trace, updates[2], at('test.ts', 30))).toEqual({ source: at('App.ts', 3), test: at('test.ts', 30) });
});

it('keeps only the lines around each place, and masks the strings of a step that had a secret', () => {
  const lines = numberLines(['a', 'b', "c('kept')", 'type(', '  "hunter2",', ')', 'g'].join('\r\n'));
  const trace = { events: [step(1, 4, 'type(•••)'), update(2)], findings: [] };
  expect(excerptsOf(trace, (file) => (file === 'test.ts' ? lines : undefined))).toEqual({
    'test.ts': { 2: 'b', 3: "c('kept')", 4: 'type(', 5: '  "•••",', 6: ')' },
  });
});
