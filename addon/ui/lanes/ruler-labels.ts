import { formatMs } from '../../trace/describe';
import { formatTime } from '../format';
import { ticks, visibleFolds, type Axis, type Range } from './axis';

interface RulerLabel {
  type: 'end' | 'fold' | 'tick' | 'tick-before';
  text: string;
  left: number;
  width: number;
  title?: string;
}

/** An upper bound on the width of a ruler label, with its padding. */
const widthOf = (text: string): number => Math.ceil(6.5 * text.length) + 6;

/** The ruler's labels. If two would overlap, the more informative one stays. No label extends past an edge. */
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
  const xOf = (time: number): number =>
    Math.round(((axis.position(time) - range.from) * width) / (range.to - range.from));
  if (end) {
    const wanted = widthOf(`${end.text} ▸`);
    if (!add({ type: 'end', text: `${end.text} ▸`, left: xOf(end.at) - wanted, width: wanted }))
      add({ type: 'end', text: `◂ ${end.text}`, left: xOf(end.at), width: wanted });
  }
  const folds = visibleFolds(axis, range, width);
  function addTime(time: number): boolean {
    const text = formatTime(time < 1000 ? Math.round(time) : Math.round(time / 10) * 10);
    const [x, wanted] = [xOf(time), widthOf(text)];
    return (
      add({ type: 'tick', text, left: x, width: wanted }) ||
      add({ type: 'tick-before', text, left: x - wanted, width: wanted })
    );
  }
  // Round-numbered times seldom fall between folds, so we label each fold with the time at which it ends. If the end
  // label has taken that space, we label the end with its own time instead.
  const timed = folds.filter((fold) => addTime(fold.end));
  if (end && timed.length < folds.length) addTime(end.at);
  for (const fold of folds) {
    let [left, right] = [Math.max(0, fold.x), Math.min(width, fold.x + fold.width)];
    for (const other of labels.toSorted((a, b) => a.left - b.left)) {
      if (other.left <= left) left = Math.max(left, other.left + other.width);
      else right = Math.min(right, other.left);
    }
    const length = `+${formatTime(Math.round(fold.gap))}`;
    const text = [length, '⋯'].find((text) => widthOf(text) <= right - left);
    if (text) add({ type: 'fold', text, left, width: right - left, title: `${formatMs(fold.gap)} folded` });
  }
  for (const { x, time } of ticks(axis, range, width))
    add({ type: 'tick', text: formatTime(time), left: Math.round(x), width: widthOf(formatTime(time)) });
  return labels;
}
