import type { TraceEvent } from '../../trace/events';
import { BIN_PIXELS, type Scene } from './paint';
import { marksOf, ROW_HEIGHT } from './rows';

const CLICK_TOLERANCE_PIXELS = 8;

/** The event at a point on the canvas. If several share a mark, returns the one after `current`, so clicks cycle. */
export function eventAt(scene: Scene, x: number, y: number, current?: TraceEvent): TraceEvent | undefined {
  const { rows, range, width, scrollTop } = scene;
  const row = rows.list[Math.floor((y + scrollTop) / ROW_HEIGHT)];
  if (!row) return undefined;
  const pixel = (range.to - range.from) / width;
  const position = range.from + x * pixel;
  const distance = ({ start, end }: { start: number; end: number }) => Math.max(0, start - position, position - end);
  const [mark] = marksOf(row, range.from, range.to, BIN_PIXELS * pixel)
    .filter((candidate) => distance(candidate) <= CLICK_TOLERANCE_PIXELS * pixel)
    .reverse()
    .sort((a, b) => distance(a) - distance(b));
  if (!mark) return undefined;
  const place = current ? row.events.indexOf(current, mark.first) : -1;
  if (place < 0 || place >= mark.next) return mark.event;
  return row.events[place + 1 < mark.next ? place + 1 : mark.first];
}
