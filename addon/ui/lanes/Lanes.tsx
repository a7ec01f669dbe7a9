import {
  useContext,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type Dispatch,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  type SetStateAction,
} from 'react';
import { describeEvent } from '../../trace/describe';
import type { EventKind, TraceEvent } from '../../trace/events';
import { causeChain, eventById, eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { plural } from '../format';
import { IconButton } from '../IconButton';
import { ModeContext } from '../Theme';
import { useRemembered } from '../use-remembered';
import { useSize } from '../use-size';
import { useStylesheet } from '../use-stylesheet';
import { confine, foldTime, pan, wholeRange, zoom, type Axis, type Range } from './axis';
import { eventAt } from './event-at';
import css from './lanes.css?inline';
import { paint, readPalette, type Palette, type Scene } from './paint';
import { buildRows, COLLAPSIBLE_KINDS, ROW_HEIGHT } from './rows';
import { Ruler } from './Ruler';

interface Props {
  trace: Trace;
  label?: string;
  /** The id of a live trace's run. A new run resets the zoom. */
  run?: string;
  /** The events to draw. By default, all of them. */
  events?: readonly TraceEvent[];
  selected?: TraceEvent;
  /** The ids of the events that are selected along with `selected`. */
  group?: readonly number[];
  marked?: readonly number[];
  playhead?: number;
  /** A time axis that this run shares with another. By default it has its own. */
  shared?: { axis: Axis; zoomed: Range | undefined; setZoomed: Dispatch<SetStateAction<Range | undefined>> };
  onSelect(event: TraceEvent | undefined): void;
  onScrub?(time: number): void;
}

/** Each cause of the selected event gets a ring, and a loop's chain would cover the whole lane with them. */
const MAX_RINGS = 24;
/** React's own steps between an update and the work that it starts. Drawing them only clutters the cause line. */
const isReactInternal = ({ kind }: TraceEvent) => kind === 'commit' || kind === 'effect';
const isWork = ({ kind }: TraceEvent) => kind === 'timer' || kind === 'task';
const lookUp = (trace: Trace, ids: readonly number[] = [], limit: number) =>
  ids.slice(0, limit).flatMap((id) => eventById(trace, id) ?? []);

/** Draws a trace's events on one time axis. It draws only the visible rows, with at most one mark every few pixels. */
export function Lanes(props: Props): ReactElement {
  const { trace, label = 'Lanes', run, events = trace.events, selected, playhead, onSelect, onScrub } = props;
  useStylesheet(css);
  const scroller = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; range: Range; moved: boolean }>(undefined);
  const { height } = useSize(scroller);
  const { width } = useSize(canvas);
  const [scrollTop, setScrollTop] = useState(0);
  const [ownZoom, setOwnZoom] = useRemembered<Range | undefined>(`zoom of ${label}`, undefined, run);
  const [unfolded, setUnfolded] = useRemembered(`all of ${label}`, false);
  const [palette, setPalette] = useState<Palette>();

  const mode = useContext(ModeContext);
  useLayoutEffect(() => setPalette(readPalette(canvas.current!)), [mode]);

  const ownAxis = useMemo(
    () => foldTime({ events: trace.events, duration: trace.duration }),
    [trace.events, trace.duration],
  );
  const { axis, zoomed, setZoomed } = props.shared ?? { axis: ownAxis, zoomed: ownZoom, setZoomed: setOwnZoom };
  const chain = selected
    ? causeChain(trace, selected, MAX_RINGS).filter((link) => link === selected || !isReactInternal(link))
    : [];
  const group = lookUp(trace, props.group, 200);
  const marked = lookUp(trace, props.marked, 200);
  // Never collapse the lane of a highlighted event, or of the work that it waited for.
  const needed = [selected ?? [], group, marked, chain.filter(isWork)].flat().map(({ kind }) => kind);
  const folded = unfolded ? '' : COLLAPSIBLE_KINDS.filter((kind) => !needed.includes(kind)).join();
  const found = useMemo(() => trace.findings.flatMap(({ events }) => events), [trace.findings]);
  const rows = useMemo(
    () => buildRows(events, axis, { folded: folded.split(',') as EventKind[], found }),
    [events, axis, folded, found],
  );
  const longestName = useMemo(() => rows.list.reduce((most, { lane }) => Math.max(most, lane.length), 0), [rows]);
  const ended = useMemo(() => eventsOf(trace, 'phase').find(({ name }) => name === 'playing')?.end, [trace]);
  const range = zoomed ?? wholeRange(axis);
  const move = (change: (range: Range) => Range) => setZoomed((now) => confine(axis, change(now ?? wholeRange(axis))));

  const scene: Scene | undefined = palette && {
    ...{ axis, rows, range, width, height, scrollTop, palette, selected, playhead, ended, chain, group, marked },
    delays: trace.scheduled?.delays ?? [],
  };
  useLayoutEffect(() => void (scene && paint(canvas.current!, scene)));

  const revealed = useRef<{ id?: number; height: number }>(undefined);
  useLayoutEffect(() => {
    const known = revealed.current;
    if (height === 0 || (known && known.id === selected?.id && known.height === height)) return;
    revealed.current = { id: selected?.id, height };
    const place = selected && rows.places.get(selected.id);
    if (!place) return;
    const [top, view] = [place.row * ROW_HEIGHT, scroller.current!];
    view.scrollTop = Math.min(top, Math.max(view.scrollTop, top + ROW_HEIGHT * 2 - height));
    // Pan only when the selection changes, so that a remounted view keeps its range.
    if (known && known.id !== selected.id && (place.end < range.from || place.start > range.to)) {
      move((now) => pan(now, (place.start - now.from) / (now.to - now.from) - 0.5));
    }
  });

  // React's wheel listeners are passive, so they cannot prevent the page from zooming.
  useEffect(() => {
    const element = canvas.current!;
    function onWheel(event: WheelEvent) {
      const { deltaX, deltaY, offsetX, shiftKey } = event;
      const zooms = event.ctrlKey || event.metaKey;
      if (!zooms && !shiftKey && Math.abs(deltaX) <= Math.abs(deltaY)) return;
      event.preventDefault();
      const factor = Math.exp(-Math.max(-40, Math.min(40, deltaY)) / 100);
      setZoomed((known) => {
        const now = known ?? wholeRange(axis);
        const anchor = now.from + (offsetX / width) * (now.to - now.from);
        return confine(axis, zooms ? zoom(now, factor, anchor) : pan(now, (deltaX || deltaY) / width));
      });
    }
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [axis, width, setZoomed]);

  const zoomBy = (factor: number) => {
    const anchor = selected && rows.places.get(selected.id)?.start;
    move((now) => zoom(now, factor, anchor !== undefined && anchor > now.from && anchor < now.to ? anchor : undefined));
  };

  function onKeyDown(event: KeyboardEvent) {
    const actions: Record<string, false | (() => void)> = {
      '+': () => zoomBy(2),
      '=': () => zoomBy(2),
      '-': () => zoomBy(0.5),
      '0': () => setZoomed(undefined),
      ArrowLeft: event.shiftKey && (() => move((now) => pan(now, -0.2))),
      ArrowRight: event.shiftKey && (() => move((now) => pan(now, 0.2))),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  const under = ({ nativeEvent }: PointerEvent, current?: TraceEvent) =>
    scene && eventAt(scene, nativeEvent.offsetX, nativeEvent.offsetY, current);

  function onPointerMove(event: PointerEvent<HTMLCanvasElement>) {
    const start = drag.current;
    if (start && (start.moved ||= Math.abs(event.clientX - start.x) > 3)) {
      return move(() => pan(start.range, (start.x - event.clientX) / width));
    }
    const hovered = under(event);
    const verdict = hovered?.kind === 'update' ? ` (${hovered.verdict})` : '';
    event.currentTarget.title = hovered ? `${describeEvent(hovered)}${verdict}` : '';
    event.currentTarget.style.cursor = hovered ? 'pointer' : zoomed ? 'grab' : '';
  }

  const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT));
  const inView = rows.list.slice(first, first + Math.ceil(height / ROW_HEIGHT) + 1);

  return (
    <div
      className="atl-lanes"
      role="group"
      aria-label={label}
      style={{ ['--atl-names' as string]: `clamp(84px, ${18 + 6.8 * longestName}px, 45%)` }}
      onKeyDown={onKeyDown}
    >
      <div className="atl-lanes-head">
        {/* A button that became `disabled` would keep the focus and swallow every key. */}
        <div className="atl-zoom">
          <IconButton icon="minus" label="Zoom out" aria-disabled={!zoomed} onClick={() => zoomBy(0.5)} />
          <IconButton icon="plus" label="Zoom in" onClick={() => zoomBy(2)} />
          <IconButton icon="fit" label="Show all" aria-disabled={!zoomed} onClick={() => setZoomed(undefined)} />
        </div>
        <Ruler
          axis={axis}
          range={range}
          width={width}
          end={ended === undefined ? undefined : { at: ended, text: trace.runner ? 'test ended' : 'play ended' }}
          onScrub={onScrub}
        />
      </div>
      <div
        ref={scroller}
        className="atl-lanes-body"
        tabIndex={0}
        role="group"
        aria-label="Timeline. Plus and minus zoom, Shift with an arrow key pans."
        onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
      >
        <div style={{ height: Math.max(height, (rows.list.length + 1) * ROW_HEIGHT) }}>
          <div className="atl-lanes-view" style={{ height }}>
            <div className="atl-lane-names">
              <div style={{ transform: `translateY(${first * ROW_HEIGHT - scrollTop}px)` }}>
                {inView.map(({ lane, first: named, isComponent }, place) => (
                  <div key={place} className="atl-clip" data-component={isComponent || undefined} title={lane}>
                    {(named || place === 0) && lane}
                  </div>
                ))}
              </div>
            </div>
            <canvas
              ref={canvas}
              role="img"
              aria-label="The events over time. The list has each of them as text."
              onPointerDown={({ button, clientX, currentTarget, pointerId }) => {
                if (button !== 0) return;
                currentTarget.setPointerCapture(pointerId);
                drag.current = { x: clientX, range, moved: false };
              }}
              onPointerMove={onPointerMove}
              onPointerUp={(event) => void (drag.current?.moved === false && onSelect(under(event, selected)))}
              onLostPointerCapture={() => (drag.current = undefined)}
            />
          </div>
          {(unfolded || rows.folded.length > 0) && (
            <button
              type="button"
              className="atl-link atl-lanes-more"
              style={{ top: rows.list.length * ROW_HEIGHT }}
              title={rows.folded.join(', ')}
              aria-expanded={unfolded}
              onClick={() => setUnfolded(!unfolded)}
            >
              {unfolded ? 'Fewer lanes' : plural(rows.folded.length, 'more lane')}
            </button>
          )}
        </div>
      </div>
    </div>
  );
}
