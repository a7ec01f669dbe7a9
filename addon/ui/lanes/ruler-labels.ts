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
  // Round times seldom fall between folds, so each fold is followed by the time at which the run goes on. The label of
  // the end may have that room, and then gets its own time.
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
