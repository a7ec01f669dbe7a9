import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BUDGET, SnapshotBuffer } from './buffer';

function reelOf(stays: number[], weight = 1) {
  const buffer = new SnapshotBuffer<number>();
  let at = 0;
  stays.forEach((stay, screen) => {
    buffer.add({ commit: screen, at, screen, weight });
    at += stay;
  });
  return buffer;
}

it('keeps the first and the last screen within the budget, and counts the rest', () => {
  const holds = (stays: number[]) => {
    const { snapshots, thinned } = reelOf(stays);
    expect(snapshots.length).toBeLessThanOrEqual(BUDGET.frames);
    expect(snapshots.length + thinned).toBe(stays.length);
    expect([snapshots[0]!.screen, snapshots.at(-1)!.screen]).toEqual([0, stays.length - 1]);
  };
  fc.assert(fc.property(fc.array(fc.nat(50), { minLength: 1, maxLength: 900, size: 'max' }), holds), { seed: 1 });
});

it('keeps a screen that stayed long through a burst of short ones', () => {
  const stays = Array.from({ length: 600 }, (_, screen) => (screen === 42 ? 800 : 1));
  expect(reelOf(stays).snapshots.map(({ screen }) => screen)).toContain(42);
});

it('keeps fewer of heavy screens', () => {
  expect(reelOf(Array(100).fill(1), 100_000).snapshots.length).toBeLessThanOrEqual(10);
});

it('can be thinned down to nothing', () => {
  const buffer = reelOf(Array(50).fill(1));
  for (let turn = 0; turn < 8; turn++) buffer.thin();
  expect([buffer.snapshots, buffer.thinned]).toEqual([[], 50]);
});
