import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sample } from '../samples/search';
import { confine, foldTime, LONG_GAP_MS, pan, ticks, wholeRange, zoom } from './axis';

const axisOf = (times: number[]) => foldTime(sample(times.map((at, id) => ({ id, kind: 'commit', at }))));
const times = fc.array(fc.nat(20_000), { minLength: 1, maxLength: 60 });

it('folds only the long gaps', () => {
  const axis = axisOf([0, 60, 3060, 3060 + LONG_GAP_MS]);
  expect(axis.folds.gaps).toEqual([3000]);
  expect(axis.position(60)).toBe(60);
  expect(axis.position(3100) - axis.position(3060)).toBeCloseTo(40);
  expect(axis.length).toBeLessThan(600);
});

it('keeps the order of time, and maps back', () => {
  const holds = (moments: number[], time: number) => {
    const axis = axisOf(moments);
    expect(axis.position(time + 1)).toBeGreaterThan(axis.position(time));
    expect(axis.time(axis.position(time))).toBeCloseTo(time, 3);
    expect(axis.position(Math.max(...moments))).toBeLessThanOrEqual(axis.length + 1e-6);
  };
  fc.assert(fc.property(times, fc.nat(20_000), holds), { seed: 1 });
});

it('stays on the axis however it is zoomed and panned, with ticks that do not overlap', () => {
  const holds = (moments: number[], factor: number, share: number) => {
    const axis = axisOf(moments);
    const whole = wholeRange(axis);
    const range = confine(axis, pan(zoom(whole, factor), share)) ?? whole;
    expect(range.from).toBeGreaterThanOrEqual(whole.from - 1e-6);
    expect(range.to).toBeLessThanOrEqual(whole.to + 1e-6);
    expect(range.to - range.from).toBeGreaterThan(0.99);
    const marks = ticks(axis, range, 800);
    marks.slice(1).forEach(({ x }, place) => expect(x - marks[place]!.x).toBeGreaterThan(60));
  };
  fc.assert(fc.property(times, fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: -9, max: 9 }), holds), { seed: 1 });
});

it('folds a gap that takes most of a short run', () => {
  expect(axisOf([0, 20, 40, 340, 350]).folds.gaps).toEqual([300]);
  expect(axisOf([0, 40, 45]).folds.gaps).toEqual([]);
});
