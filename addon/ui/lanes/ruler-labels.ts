import { formatMs } from '../../trace/describe';
import { formatTime } from '../format';
import { ticks, visibleFolds, type Axis, type Range } from './axis';

interface RulerLabel {
  type: 'end' | 'fold' | 'tick';
  text: string;
  left: number;
  width: number;
  title?: string;
}

/** The most that a text of the ruler takes, with its padding. */
const widthOf = (text: string): number => Math.ceil(6.5 * text.length) + 6;

/** What the ruler says. Of two labels that would overlap the more telling stays, and none reaches past an edge. */
export function rulerLabels(axis: Axis, range: Range, width: number, end?: { at: number; text: string }): RulerLabel[] {
  const labels: RulerLabel[] = [];
  const add = (label: RulerLabel): boolean => {
    const { left } = label;
    const right = left + label.width;
    const isFree =
      left >= 0 && right <= width && labels.every((other) => other.left >= right || other.left + other.width <= left);
    if (isFree) labels.push(label);
    return isFree;
  };
  for (const fold of visibleFolds(axis, range, width).filter(({ width }) => width >= 14)) {
    const [left, right] = [Math.max(0, fold.x), Math.min(width, fold.x + fold.width)];
    const length = `+${formatTime(Math.round(fold.gap))}`;
    const text = [length, '⋯'].find((text) => widthOf(text) <= right - left) ?? '';
    add({ type: 'fold', text, left, width: right - left, title: `${formatMs(fold.gap)} folded` });
  }
  if (end) {
    const x = ((axis.position(end.at) - range.from) * width) / (range.to - range.from);
    const wanted = widthOf(`${end.text} ▸`);
    if (!add({ type: 'end', text: `${end.text} ▸`, left: x - wanted, width: wanted }))
      add({ type: 'end', text: `◂ ${end.text}`, left: x, width: wanted });
  }
  for (const { x, time } of ticks(axis, range, width))
    add({ type: 'tick', text: formatTime(time), left: Math.round(x), width: widthOf(formatTime(time)) });
  return labels;
}
