import { useEffect, useId, useMemo, useRef, type KeyboardEvent, type ReactElement } from 'react';
import { describeEvent } from '../trace/describe';
import type { TraceEvent } from '../trace/events';
import css from './event-list.css?inline';
import { formatCount } from './format';
import { bisect } from './lanes/bisect';
import { Prose } from './Prose';
import { useStylesheet } from './use-stylesheet';
import { ROW_HEIGHT, useVirtualList } from './use-virtual-list';
import { VerdictLabel } from './VerdictLabel';

interface Props {
  label: string;
  /** In the order of their ids. */
  events: readonly TraceEvent[];
  selected: TraceEvent | undefined;
  /** The ids of the selected event's causes, and of the events that are selected along with it. */
  related: ReadonlySet<number>;
  marked: ReadonlySet<number>;
  onSelect(event: TraceEvent): void;
}

/** A virtualized list box of events. */
export function EventList({ label, events, selected, related, marked, onSelect }: Props): ReactElement {
  useStylesheet(css);
  const scroller = useRef<HTMLDivElement>(null);
  const prefix = useId();
  const ids = useMemo(() => events.map(({ id }) => id), [events]);
  const nearest = selected ? bisect(ids, selected.id) : 0;
  const current = selected && ids[nearest] === selected.id ? nearest : undefined;
  const list = useVirtualList({ scroller, count: events.length, size: ROW_HEIGHT, focused: current });

  useEffect(() => {
    if (current === undefined) return;
    const [view, top] = [scroller.current!, current * ROW_HEIGHT];
    view.scrollTop = Math.min(top, Math.max(view.scrollTop, top + ROW_HEIGHT - view.clientHeight));
  }, [current]);

  function onKeyDown(event: KeyboardEvent) {
    const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT) - 1);
    const target = {
      ArrowDown: current === undefined ? nearest : current + 1,
      ArrowUp: nearest - 1,
      PageDown: nearest + page,
      PageUp: nearest - page,
      Home: 0,
      End: Infinity,
    }[event.key];
    if (target === undefined || event.altKey) return;
    event.preventDefault();
    onSelect(events[Math.max(0, Math.min(events.length - 1, target))]!);
  }

  return (
    <div
      ref={scroller}
      className="atl-events"
      role="listbox"
      aria-label={label}
      aria-activedescendant={current === undefined ? undefined : `${prefix}${current}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => {
          const event = events[index]!;
          return (
            <div
              key={event.id}
              id={`${prefix}${index}`}
              role="option"
              style={{ top: start }}
              aria-selected={index === current}
              aria-posinset={index + 1}
              aria-setsize={events.length}
              data-related={related.has(event.id) || undefined}
              onClick={() => onSelect(event)}
            >
              <span className="atl-event-time">{formatCount(Math.round(event.at))} ms</span>{' '}
              <span className="atl-event-kind">
                {event.kind === 'update' ? <VerdictLabel verdict={event.verdict} /> : event.kind}
              </span>{' '}
              <span className="atl-clip">
                {marked.has(event.id) && <mark>marked</mark>} <Prose text={describeEvent(event)} />{' '}
                {event.kind === 'update' && event.after !== undefined && (
                  <code className="atl-muted">→ {event.after}</code>
                )}
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
