import {
  useDeferredValue,
  useEffect,
  useMemo,
  useRef,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import type { TraceEvent } from '../trace/events';
import { eventById } from '../trace/queries';
import { frameAt } from '../trace/snapshot';
import type { Trace } from '../trace/trace';
import { Details } from './Details';
import { thumbnailsOf, stepThumbnails } from './film';
import { FilmStrip } from './FilmStrip';
import { isFiltering, NO_FILTER, passes } from './filter';
import { entriesOf, entryWith } from './finding-entries';
import { Findings } from './Findings';
import { IconButton } from './IconButton';
import { Lanes } from './lanes/Lanes';
import { Legend } from './Legend';
import { ListPane } from './ListPane';
import { Placeholder } from './Placeholder';
import { Stage } from './Stage';
import { Toolbar } from './Toolbar';
import css from './trace-view.css?inline';
import { useKeptFocus } from './use-kept-focus';
import { useRemembered } from './use-remembered';
import { useSize } from './use-size';
import { useStylesheet } from './use-stylesheet';

interface Props {
  trace: Trace;
  /** The ids of events to highlight. By default, the events that the trace's schedule changed. */
  marked?: readonly number[];
  /** The id of a live trace's run. A new run keeps the filters, but resets the selection and the zoom. */
  run?: string;
  /** Rendered at the end of the toolbar. */
  actions?: ReactNode;
  /** Rendered at the bottom of the view. */
  children?: ReactNode;
  /** Identifies what the canvas shows. When this changes, any snapshot that covers the canvas is closed. */
  beneath?: string;
  /** A larger area for snapshots, to use instead of a pane in this view. */
  canvas?: {
    /** Outlines a component instance in the canvas, or clears the outline. Set only while this trace's run is live. */
    outline?(instance: number | undefined): void;
    /** Covers the canvas with a snapshot. */
    cover(stage: ReactNode, leave: () => void): ReactNode;
  };
}

interface Selection {
  event?: number;
  /** The index of the entry that was opened last. */
  entry?: number;
  legend?: boolean;
}

const NOTHING: Selection = {};
const TAKES_ARROWS = 'input:not([type=checkbox]), select';
/** If the lanes' pane is at least this high, the film strip fits without hiding any of the first five lanes. */
const ROOM_FOR_FILM = 200;
/** The most findings that a short panel shows above its lanes. With more, they get a column of their own. */
const FEW_ENTRIES = 2;

/**
 * Shows one trace: its findings, lanes and snapshots, and an event list with details. `--atl-height` sets its height.
 */
export function TraceView(props: Props): ReactElement {
  const { trace, marked = trace.scheduled?.events, run, actions, children, beneath = run, canvas } = props;
  useStylesheet(css);
  const root = useRef<HTMLDivElement>(null);
  const lanesPane = useRef<HTMLDivElement>(null);
  useKeptFocus(root);
  const [filter, setFilter] = useRemembered('filter', NO_FILTER, trace.story.id);
  const [selection, setSelection] = useRemembered('selection', NOTHING, run);
  // The commit whose snapshot is displayed. A frame index would not do, since it shifts when frames are dropped.
  const [commit, setCommit] = useRemembered<number | undefined>('commit', undefined, beneath);
  const [wantsFilm, setWantsFilm] = useRemembered<boolean | undefined>('film strip', undefined);
  const applied = useDeferredValue(filter);
  const { events, snapshots } = trace;
  const frames = snapshots?.frames ?? [];
  const thumbnails = useMemo(() => thumbnailsOf(trace), [trace]);
  const entries = useMemo(() => entriesOf(trace), [trace]);
  // Measure again when the entries change, because the findings take their space from the lanes.
  const hasRoom = useSize(lanesPane, entries).height >= ROOM_FOR_FILM;

  const chosen = eventById(trace, selection.event);
  // Until the user selects something, the first problem is shown as selected, without covering the canvas.
  const first = entries.findIndex(({ tone, events }) => tone !== 'plain' && events?.length);
  const place = chosen ? entryWith(entries, chosen.id, selection.entry) : first;
  const entry = entries[place ?? -1];
  const lastOpened = Math.min(entries.length - 1, selection.entry ?? Math.max(0, first));
  const open = chosen ? (place ?? lastOpened) : lastOpened;
  const selected = chosen ?? eventById(trace, entry?.events?.[0]);
  const finding = entry?.finding ?? trace.findings.find(({ events }) => selected && events.includes(selected.id));
  const travelling = snapshots && frames.length > 0 && commit !== undefined;
  const frame = travelling ? Math.max(0, frameAt(snapshots, commit!)) : undefined;

  const drawn = useMemo(() => {
    const test = passes(applied);
    return isFiltering(applied) ? events.filter((event) => event.kind !== 'update' || test(event)) : events;
  }, [events, applied]);

  const instance = chosen && 'instance' in chosen ? chosen.instance : undefined;
  useEffect(() => {
    canvas?.outline?.(instance);
    return () => canvas?.outline?.(undefined);
  }, [canvas, instance]);

  function select(event: TraceEvent | undefined, entry?: number) {
    const at = event?.kind === 'update' ? (event.commit ?? event.id) : event?.id;
    // The live story can outline the component itself, so we cover it only to show a state that is no longer on screen.
    const changes = event?.kind === 'update' || event?.kind === 'commit';
    const stillShown = canvas?.outline && (at ?? 0) >= (frames.at(-1)?.commit ?? 0);
    setCommit(stillShown || (canvas && !changes) ? undefined : at);
    setSelection({ event: event?.id, entry: entry ?? (event && (entryWith(entries, event.id, open) ?? open)) });
  }

  const show = (place: number | undefined) => setCommit(frames[place ?? -1]?.commit);
  const scrub = (time: number) =>
    show(
      Math.max(
        0,
        frames.findLastIndex(({ at }) => at <= time),
      ),
    );

  function onKeyDown(event: KeyboardEvent) {
    if ((event.target as Element).matches(TAKES_ARROWS) || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const commits = { ',': -1, '.': 1 }[event.key];
    const last = frames.length - 1;
    if (step && last >= 0) show(stepThumbnails(thumbnails, frame ?? last, step));
    else if (commits && last >= 0) show(Math.max(0, Math.min(last, (frame ?? last) + commits)));
    else if (event.key === 'Escape' && frame !== undefined) show(undefined);
    else if (event.key === 'Escape' && (chosen || selection.legend)) setSelection(NOTHING);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const hasFilm = snapshots && (frames.length > 0 || Boolean(snapshots.thinned));
  const showsFilm = wantsFilm ?? hasRoom;
  const staged = snapshots && frames.length > 0 && !canvas;
  const toggles = (
    <>
      {actions}
      {hasFilm && (
        <IconButton
          icon="film"
          label="Show the film strip"
          aria-pressed={showsFilm}
          onClick={() => setWantsFilm(!showsFilm)}
        />
      )}
      <IconButton
        icon="help"
        label="Show the legend"
        aria-pressed={Boolean(selection.legend)}
        onClick={() => setSelection((now) => ({ ...now, legend: !now.legend }))}
      />
    </>
  );
  return (
    <div ref={root} className="atl-trace" tabIndex={-1} onKeyDown={onKeyDown}>
      <Toolbar trace={trace} filter={filter} onFilter={setFilter} actions={toggles} />
      <div
        className="atl-panes"
        data-staged={staged || undefined}
        data-many={entries.length > FEW_ENTRIES || undefined}
      >
        {entries.length > 0 && (
          <Findings
            entries={entries}
            open={open}
            isChosen={Boolean(chosen && entry)}
            onSelect={(place) => select(eventById(trace, entries[place]!.events?.[0]), place)}
          />
        )}
        <div ref={lanesPane} className="atl-pane atl-pane-lanes">
          <Lanes
            trace={trace}
            run={run}
            events={drawn}
            selected={selected}
            group={entry?.events}
            marked={marked}
            playhead={frames[frame ?? -1]?.at}
            onSelect={select}
            onScrub={frames.length > 0 ? scrub : undefined}
          />
          {hasFilm && showsFilm && (
            <FilmStrip snapshots={snapshots} thumbnails={thumbnails} frame={frame} onShow={show} />
          )}
        </div>
        <ListPane
          trace={trace}
          filter={applied}
          selected={chosen}
          group={entry?.events}
          marked={marked}
          onFilter={setFilter}
          onSelect={select}
        />
        {selection.legend || selected ? (
          <div
            className="atl-pane-details"
            role="group"
            aria-label={selection.legend ? 'Legend' : 'Details'}
            tabIndex={0}
          >
            {selection.legend ? (
              <Legend />
            ) : (
              <Details trace={trace} event={selected!} finding={finding} onSelect={select} />
            )}
          </div>
        ) : (
          <div className="atl-pane atl-pane-details">
            <Placeholder title="Nothing is selected">
              Select an update or a step to see its code and its cause.
            </Placeholder>
          </div>
        )}
        {children && <div className="atl-pane-foot">{children}</div>}
        {staged && (
          <Stage snapshots={snapshots} thumbnails={thumbnails} index={frame ?? frames.length - 1} onShow={show} />
        )}
      </div>
      {snapshots &&
        frame !== undefined &&
        canvas?.cover(
          <Stage
            snapshots={snapshots}
            thumbnails={thumbnails}
            index={frame}
            onShow={show}
            onLeave={() => show(undefined)}
          />,
          () => show(undefined),
        )}
    </div>
  );
}
