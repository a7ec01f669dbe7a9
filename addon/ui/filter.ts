import { describeEvent, formatSource } from '../trace/describe';
import type { TraceEvent } from '../trace/events';
import type { Verdict } from '../trace/verdict';

/** An empty field matches every event. */
export interface Filter {
  verdicts: readonly Verdict[];
  component: string;
  text: string;
}

export const NO_FILTER: Filter = { verdicts: [], component: '', text: '' };

export const isFiltering = ({ verdicts, component, text }: Filter): boolean =>
  verdicts.length > 0 || component !== '' || text.trim() !== '';

const searchable = new WeakMap<TraceEvent, string>();

function textOf(event: TraceEvent): string {
  let text = searchable.get(event);
  if (text === undefined) {
    const values = event.kind === 'update' || event.kind === 'dropped' ? [event.before, event.after, event.action] : [];
    const source = 'source' in event && event.source ? formatSource(event.source) : '';
    text = [describeEvent(event).replaceAll('`', ''), ...values, source].join('\n').toLowerCase();
    searchable.set(event, text);
  }
  return text;
}

/** An event passes if it has one of the verdicts, belongs to the component, and contains every word of the text. */
export function passes({ verdicts, component, text }: Filter): (event: TraceEvent) => boolean {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  return (event) =>
    (verdicts.length === 0 || (event.kind === 'update' && verdicts.includes(event.verdict))) &&
    (component === '' || ('component' in event && event.component === component)) &&
    words.every((word) => textOf(event).includes(word));
}
