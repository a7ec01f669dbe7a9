import { describeEvent, requestName } from '../../trace/describe';
import type { TraceEvent } from '../../trace/events';
import { isSpan, type Mark } from './rows';

/** A mark in pixels. */
interface Drawn extends Pick<Mark, 'event' | 'first' | 'next'> {
  left: number;
  right: number;
}

export interface Caption {
  text: string;
  left: number;
  width: number;
  /** The caption is drawn inside its span. */
  isInside: boolean;
}

/** The gap in pixels between a caption and the centre of an update's mark (`point`), or the edge of a span (`span`). */
const CLEAR = { point: 11, span: 5 };

/** The possible captions for an event, longest first. Each is complete, so that none has to be truncated. */
function captionsFor(event: TraceEvent): string[] {
  const whole = describeEvent(event);
  switch (event.kind) {
    case 'update':
    case 'dropped':
      return event.state ? [event.state] : [];
    case 'step':
      return [whole, event.name, event.name.replace(/.*\./, '')];
    case 'request':
      return [whole, requestName(event), requestName(event).replace(/\?.*/, ''), event.method];
    case 'timer':
      return [whole, whole.replace(/ \w+$/, '')];
    case 'input':
    case 'task':
      return [whole, event.type];
    case 'act':
    case 'error':
    case 'leak':
      return [whole, event.kind];
    default:
      return event.kind === 'phase' ? [whole] : [];
  }
}

/** Gives each mark in a row the longest caption that fits inside, after or before it. If none fits, it gets none. */
export function placeCaptions(marks: readonly Drawn[], width: number, measure: (text: string) => number): Caption[] {
  const clearOf = ({ event }: Drawn): number => (isSpan(event) ? CLEAR.span : CLEAR.point);
  const captions: Caption[] = [];
  let taken = 2;
  marks.forEach((mark, place) => {
    const { event, left, right, first, next } = mark;
    const following = marks[place + 1];
    const limit = Math.min(width - 2, following ? following.left - clearOf(following) : Infinity);
    const [clear, inside] = [clearOf(mark), Math.max(0, left) + 6];
    const texts = captionsFor(event).map((wording) => (next - first > 1 ? `${wording} +${next - first - 1}` : wording));
    const options = texts.flatMap((text): Caption[] => {
      const wanted = measure(text);
      const on = isSpan(event) && inside + wanted < right ? [inside] : [];
      return [...on, right + clear, left - clear - wanted].map((start) => ({
        text,
        left: start,
        width: wanted,
        isInside: on.includes(start),
      }));
    });
    const caption = options.find(({ left, width, isInside }) => (isInside || left >= taken) && left + width <= limit);
    if (caption) {
      captions.push(caption);
      taken = Math.max(taken, caption.left + caption.width + CLEAR.span);
    }
    taken = Math.max(taken, right + clear);
  });
  return captions;
}
