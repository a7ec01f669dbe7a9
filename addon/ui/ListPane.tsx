import { useMemo, type ReactElement } from 'react';
import type { TraceEvent } from '../trace/events';
import { causeChain } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { EventList } from './EventList';
import { isFiltering, NO_FILTER, passes, type Filter } from './filter';
import { formatCount } from './format';
import { Placeholder } from './Placeholder';
import { useRemembered } from './use-remembered';

interface Props {
  trace: Trace;
  filter: Filter;
  selected: TraceEvent | undefined;
  /** The ids of the events that are selected along with `selected`. */
  group: readonly number[] | undefined;
  marked: readonly number[] | undefined;
  onFilter(filter: Filter): void;
  onSelect(event: TraceEvent): void;
}

/** Lists the updates that pass the filter or, with "All events", every event that passes it. */
export function ListPane({ trace, filter, selected, group, marked, onFilter, onSelect }: Props): ReactElement {
  const [everything, setEverything] = useRemembered('all events', false, trace.story.id);
  const { events } = trace;
  const listed = useMemo(() => {
    const test = passes(filter);
    return events.filter((event) => (everything || event.kind === 'update') && test(event));
  }, [events, filter, everything]);
  const markedIds = useMemo(() => new Set(marked), [marked]);
  const chain = selected ? causeChain(trace, selected, 50) : [];
  const noun = everything ? 'events' : 'updates';

  return (
    <div className="atl-pane atl-pane-list">
      <div className="atl-list-head">
        <span>
          {formatCount(listed.length)} {listed.length === 1 ? noun.slice(0, -1) : noun}
        </span>
        {isFiltering(filter) && (
          <button type="button" className="atl-button atl-quiet" onClick={() => onFilter(NO_FILTER)}>
            Clear filters
          </button>
        )}
        <label>
          <input type="checkbox" checked={everything} onChange={() => setEverything(!everything)} /> All events
        </label>
      </div>
      {listed.length > 0 ? (
        <EventList
          label={everything ? 'Events' : 'Updates'}
          events={listed}
          selected={selected}
          related={new Set([...chain.map(({ id }) => id), ...(group ?? [])])}
          marked={markedIds}
          onSelect={onSelect}
        />
      ) : (
        <Placeholder title={isFiltering(filter) ? `No ${noun} pass the filters` : `No ${noun} recorded`} />
      )}
    </div>
  );
}
