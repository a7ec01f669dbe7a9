import type { Trace } from '../../trace/trace';
import { bisect } from './bisect';

/** A gap longer than this, in which nothing begins or ends, is collapsed into a fold. */
export const LONG_GAP_MS = 400;
/** A gap is also collapsed if it takes this share of a short run, and is longer than `ms`. */
const LARGE_GAP = { share: 1 / 3, ms: 50 };

/** A time axis with long gaps collapsed into folds. Outside a fold, one unit of position is one millisecond. */
export interface Axis {
  length: number;
  /** Where each fold begins, and how much time it replaces. */
  folds: { positions: number[]; times: number[]; gaps: number[]; width: number };
  position(time: number): number;
  time(position: number): number;
}

/** The part of the axis that is in view. */
export interface Range {
  from: number;
  to: number;
}

export function foldTime({ events, duration }: Pick<Trace, 'events' | 'duration'>): Axis {
  const moments = [0, duration];
  for (const event of events) moments.push(event.at, ('end' in event && event.end) || event.at);
  const sorted = Float64Array.from(moments, (moment) => Math.max(0, moment)).sort();

  const times: number[] = [];
  const gaps: number[] = [];
  const longest = Math.min(LONG_GAP_MS, Math.max(LARGE_GAP.ms, sorted.at(-1)! * LARGE_GAP.share));
  let busy = 0;
  for (let place = 1; place < sorted.length; place++) {
    const gap = sorted[place]! - sorted[place - 1]!;
    if (gap <= longest) busy += gap;
    else {
      times.push(sorted[place - 1]!);
      gaps.push(gap);
    }
  }

  const width = Math.min(longest / 2, Math.max(1, busy / 4));
  let saved = 0;
  const positions = times.map((time, fold) => time - ((saved += gaps[fold]! - width) - (gaps[fold]! - width)));

  return {
    length: Math.max(1, busy + gaps.length * width),
    folds: { positions, times, gaps, width },
    position(time) {
      const fold = bisect(times, time) - 1;
      if (fold < 0) return time;
      const [into, gap] = [time - times[fold]!, gaps[fold]!];
      return positions[fold]! + (into < gap ? (into / gap) * width : width + into - gap);
    },
    time(position) {
      const fold = bisect(positions, position) - 1;
      if (fold < 0) return position;
      const [into, gap] = [position - positions[fold]!, gaps[fold]!];
      return times[fold]! + (into < width ? (into / width) * gap : gap + into - width);
    },
  };
}

/** The whole axis, with a margin so that the first and last marks are not clipped. */
export const wholeRange = ({ length }: Axis): Range => ({ from: -length * 0.02, to: length * 1.03 });

/**
 * Clamps a range to the axis. A range that covers the whole axis becomes `undefined`, so it grows with a live trace.
 */
export function confine(axis: Axis, { from, to }: Range): Range | undefined {
  const whole = wholeRange(axis);
  if (to - from >= (whole.to - whole.from) * 0.999) return undefined;
  const start = Math.min(Math.max(from, whole.from), whole.to - (to - from));
  return { from: start, to: start + to - from };
}

/** Zooms in by `factor`, down to a millisecond, leaving `anchor` where it is on screen. */
export function zoom({ from, to }: Range, factor: number, anchor = (from + to) / 2): Range {
  const share = Math.max(1 / factor, Math.min(1, 1 / (to - from)));
  return { from: anchor - (anchor - from) * share, to: anchor + (to - anchor) * share };
}

export const pan = ({ from, to }: Range, share: number): Range => ({
  from: from + (to - from) * share,
  to: to + (to - from) * share,
});

/** The folds that are wide enough to be seen, in pixels. */
export function visibleFolds({ folds }: Axis, { from, to }: Range, width: number): Fold[] {
  const pixels = width / (to - from);
  if (folds.width * pixels < 4) return [];
  const first = bisect(folds.positions, from - folds.width);
  return folds.positions.slice(first, bisect(folds.positions, to)).map((position, place) => ({
    x: (position - from) * pixels,
    width: folds.width * pixels,
    gap: folds.gaps[first + place]!,
    end: folds.times[first + place]! + folds.gaps[first + place]!,
  }));
}

interface Fold {
  x: number;
  width: number;
  gap: number;
  /** The time at which the fold ends. */
  end: number;
}

const MIN_TICK_SPACING_PIXELS = 64;

/** Round-numbered times to label, skipping any that are in or just before a fold. */
export function ticks(axis: Axis, range: Range, width: number): { x: number; time: number }[] {
  const pixels = width / (range.to - range.from);
  const least = MIN_TICK_SPACING_PIXELS / pixels;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const folds = visibleFolds(axis, range, width);
  const found: { x: number; time: number }[] = [];
  for (let probe = 0; probe < width; probe += MIN_TICK_SPACING_PIXELS / 4) {
    const time = Math.ceil(Math.max(0, axis.time(range.from + probe / pixels)) / step) * step;
    const x = (axis.position(time) - range.from) * pixels;
    const crowded = x - (found.at(-1)?.x ?? -Infinity) < MIN_TICK_SPACING_PIXELS - 1;
    const folded = folds.some((fold) => x > fold.x - 44 && x < fold.x + fold.width);
    if (!crowded && !folded && x < width) found.push({ x, time });
  }
  return found;
}
