import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { TraceEvent } from '../../trace/events';
import { crowd } from '../samples/crowd';
import { sample } from '../samples/search';
import { foldTime } from './axis';
import { buildRows, isTrouble, marksOf } from './rows';

const rowsOf = (events: TraceEvent[]) => buildRows(events, foldTime(sample(events))).list;
const timer = (id: number, at: number, end?: number): TraceEvent => ({
  id,
  kind: 'timer',
  type: 'timeout',
  delay: 1,
  at,
  end,
});

it('gives no lane to a component that only mounted', () => {
  const rows = rowsOf([
    { id: 1, kind: 'mount', component: 'Icon', instance: 1, at: 0 },
    { id: 2, kind: 'mount', component: 'Form', instance: 2, at: 0 },
    { id: 3, kind: 'update', type: 'state', verdict: 'act', component: 'Form', instance: 2, at: 1 },
  ]);
  expect(rows.map(({ lane, events }) => [lane, events.length])).toEqual([['Form', 2]]);
});

it('stacks spans that overlap, up to five rows', () => {
  const ids = (events: TraceEvent[]) => rowsOf(events).map((row) => row.events.map(({ id }) => id));
  expect(ids([timer(1, 0, 10), timer(2, 5), timer(3, 10, 20)])).toEqual([[1, 3], [2]]);
  expect(ids([1, 2, 3, 4, 5, 6].map((id) => timer(id, 0, 10)))).toEqual([[1], [2], [3], [4], [5, 6]]);
});

it('bins a row into few marks that lose no event in view and hide no problem', () => {
  const row = rowsOf(crowd(6000, 1).events).find(({ isComponent }) => isComponent)!;
  const holds = (from: number, span: number) => {
    const marks = marksOf(row, from, from + span, span / 100);
    expect(marks.length).toBeLessThanOrEqual(103);
    const covered = marks.flatMap(({ first, next }) => row.starts.slice(first, next));
    const inView = (start: number) => start >= from && start <= from + span;
    expect(covered.filter(inView)).toEqual(row.starts.filter(inView));
    for (const { event, first, next } of marks)
      expect(isTrouble(event)).toBe(row.events.slice(first, next).some(isTrouble));
  };
  fc.assert(fc.property(fc.nat(10_000), fc.integer({ min: 1, max: 10_000 }), holds), { seed: 1, numRuns: 40 });
});

it("puts a finding's component first, then those with a problem, and folds machinery away", () => {
  const update = (id, component, verdict, type = 'state') => ({ id, kind: 'update', type, verdict, component, at: id });
  const events = [
    ...[update(1, 'Root', 'act', 'root'), update(2, 'Sound', 'act'), update(3, 'Poll', 'late')],
    ...[update(4, 'Found', 'late'), timer(5, 0, 10)],
  ];
  const { list, folded } = buildRows(events, foldTime(sample(events)), { folded: ['timer', 'act'], found: [4] });
  expect([list.map(({ lane }) => lane), folded]).toEqual([['Found', 'Poll', 'Sound', 'Root'], ['Timers']]);
});
