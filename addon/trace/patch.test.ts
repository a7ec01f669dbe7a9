import { expect, it } from 'vitest';
import { SEARCH } from '../ui/samples/search';
import { applyPatch, applySnapshotPatch } from './patch';

const { events, snapshots, ...head } = SEARCH;

it('merges new and changed events in the order of their ids', () => {
  const first = applyPatch(undefined, { run: 'a', head, events: [{ ...events[0]!, at: 99 }, events[2]!] });
  const second = applyPatch(first, { run: 'a', head, events: [events[1]!, events[0]!] });
  expect(second.trace.events).toEqual(events.slice(0, 3));
  expect(applyPatch(second, { run: 'a', head, events: [] }).trace.events).toBe(second.trace.events);
});

it('starts clean with another run', () => {
  const first = applyPatch(undefined, { run: 'a', head, events });
  expect(applyPatch(first, { run: 'b', head, events: [] }).trace.events).toEqual([]);
});

it('appends snapshot nodes, and refuses a patch whose beginning it never had', () => {
  const whole = snapshots!;
  const start = { run: 'a', snapshots: { ...whole, nodes: whole.nodes.slice(0, 4) } };
  const rest = { kept: { nodes: 4, sheets: 1 }, snapshots: { ...whole, nodes: whole.nodes.slice(4), sheets: [] } };
  expect(applySnapshotPatch(start, { run: 'a', ...rest })?.snapshots).toEqual(whole);
  expect(applySnapshotPatch(start, { run: 'b', ...rest })).toBeUndefined();
});
