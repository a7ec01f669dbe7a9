import {
  useDeferredValue,
  useEffect,
  useMemo,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import type { TraceEvent } from '../trace/events';
import { causeChain, eventById } from '../trace/queries';
import { frameAt } from '../trace/snapshot';
import type { Trace } from '../trace/trace';
import { Details } from './Details';
import { EventList } from './EventList';
import { FilmStrip } from './FilmStrip';
import { isFiltering, NO_FILTER, passes } from './filter';
import { Findings } from './Findings';
import { formatCount } from './format';
import { Lanes } from './lanes/Lanes';
import { Legend } from './Legend';
import { Placeholder } from './Placeholder';
import { Stage } from './Stage';
import { Toolbar } from './Toolbar';
import css from './trace-view.css?inline';
import { useStylesheet } from './use-stylesheet';

interface Props {
  trace: Trace;
  /** The ids of events to point out. By default, those that the trace's schedule changed. */
  marked?: readonly number[];
  /** Names the run of a live trace. A new one starts with the same filters, and with no selection or zoom. */
  run?: string;
  /** For the end of the toolbar. */
  actions?: ReactNode;
  /** For the foot of the view. */
  children?: ReactNode;
  /** Somewhere larger to show snapshots than a pane of this view. */
  canvas?: {
    /** Outlines a component instance in it, or nothing. Given only while the trace's own run is there. */
    outline?(instance: number | undefined): void;
    /** Puts a snapshot over it. */
    cover(stage: ReactNode, leave: () => void): ReactNode;
  };
}

interface Selection {
  event?: number;
  group?: readonly number[];
  /** The commit whose screen is on show. A frame's place would shift when the frames are thinned. */
  commit?: number;
}

/** One trace: its findings, its screens, its lanes, and a list with details. It is `--atl-height` high. */
export function TraceView(props: Props): ReactElement {
  const { trace, marked = trace.scheduled?.events, run, actions, children, canvas } = props;
  useStylesheet(css);
  const [filter, setFilter] = useState(NO_FILTER);
  const [everything, setEverything] = useState(false);
  const [selection, setSelection] = useState<Selection>({});
  const [selectedIn, setSelectedIn] = useState(run);
  if (selectedIn !== run) {
    setSelectedIn(run);
    setSelection({});
  }
  const applied = useDeferredValue(filter);
  const { events, snapshots } = trace;
  const frames = snapshots?.frames ?? [];

  const selected = eventById(trace, selection.event);
  const travelling = snapshots && frames.length > 0 && selection.commit !== undefined;
  const frame = travelling ? Math.max(0, frameAt(snapshots, selection.commit!)) : undefined;

  const drawn = useMemo(() => {
    const test = passes(applied);
    return isFiltering(applied) ? events.filter((event) => event.kind !== 'update' || test(event)) : events;
  }, [events, applied]);
  const listed = useMemo(
    () => (everything ? events.filter(passes(applied)) : drawn.filter(({ kind }) => kind === 'update')),
    [events, drawn, applied, everything],
  );
  const markedIds = useMemo(() => new Set(marked), [marked]);
  const chain = selected ? causeChain(trace, selected, 50) : [];
  const related = new Set([...chain.map(({ id }) => id), ...(selection.group ?? [])]);

  const instance = selected && 'instance' in selected ? selected.instance : undefined;
  useEffect(() => {
    canvas?.outline?.(instance);
    return () => canvas?.outline?.(undefined);
  }, [canvas, instance]);

  function select(event: TraceEvent | undefined, group?: readonly number[]) {
    let commit = event?.kind === 'update' ? (event.commit ?? event.id) : event?.id;
    // The live story can show its component, so it is covered only for a change that it no longer shows.
    const changes = event?.kind === 'update' || event?.kind === 'commit';
    const stillShown = canvas?.outline && (commit ?? 0) >= (frames.at(-1)?.commit ?? 0);
    if (stillShown || (canvas && !changes)) commit = undefined;
    setSelection({ event: event?.id, group, commit });
  }

  const show = (place: number | undefined) => setSelection((now) => ({ ...now, commit: frames[place ?? -1]?.commit }));
  const scrub = (time: number) =>
    show(
      Math.max(
        0,
        frames.findLastIndex(({ at }) => at <= time),
      ),
    );

  function onKeyDown(event: KeyboardEvent) {
    if ((event.target as Element).matches('input, select') || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const last = frames.length - 1;
    if (step && last >= 0) show(Math.max(0, Math.min(last, (frame ?? last) + step)));
    else if (event.key === 'Escape' && frame !== undefined) show(undefined);
    else if (event.key === 'Escape' && selected) setSelection({});
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const noun = everything ? 'events' : 'updates';
  const staged = snapshots && frames.length > 0 && !canvas;
  return (
    <div className="atl-trace" tabIndex={-1} onKeyDown={onKeyDown}>
      <Toolbar trace={trace} filter={filter} onFilter={setFilter} onLegend={() => setSelection({})} actions={actions} />
      <div className="atl-panes" data-staged={staged || undefined}>
        <Findings trace={trace} group={selection.group} onSelect={(ids) => select(eventById(trace, ids[0]), ids)} />
        <div className="atl-pane atl-pane-lanes">
          {snapshots && (frames.length > 0 || Boolean(snapshots.thinned)) && (
            <FilmStrip snapshots={snapshots} current={frame} onShow={show} />
          )}
          <Lanes
            key={run}
            trace={trace}
            events={drawn}
            selected={selected}
            group={selection.group}
            marked={marked}
            playhead={frames[frame ?? -1]?.at}
            onSelect={select}
            onScrub={frames.length > 0 ? scrub : undefined}
          />
        </div>
        <div className="atl-pane atl-pane-list">
          <div className="atl-list-head">
            <span>
              {formatCount(listed.length)} {listed.length === 1 ? noun.slice(0, -1) : noun}
            </span>
            {isFiltering(filter) && (
              <button type="button" className="atl-button atl-quiet" onClick={() => setFilter(NO_FILTER)}>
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
              related={related}
              marked={markedIds}
              onSelect={select}
            />
          ) : (
            <Placeholder title={isFiltering(applied) ? `No ${noun} pass the filters` : `No ${noun} recorded`} />
          )}
        </div>
        <div className="atl-pane-details" role="group" aria-label={selected ? 'Details' : 'Legend'} tabIndex={0}>
          {selected ? <Details trace={trace} event={selected} onSelect={select} /> : <Legend />}
        </div>
        {children && <div className="atl-pane-foot">{children}</div>}
        {staged && <Stage snapshots={snapshots} index={frame ?? frames.length - 1} onShow={show} />}
      </div>
      {snapshots &&
        frame !== undefined &&
        canvas?.cover(<Stage snapshots={snapshots} index={frame} onShow={show} onLeave={() => show(undefined)} />, () =>
          show(undefined),
        )}
    </div>
  );
}
