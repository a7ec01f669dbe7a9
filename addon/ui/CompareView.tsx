import { useEffect, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { compare, type Comparison, type Moment } from '../trace/compare';
import { formatMs } from '../trace/describe';
import { eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import css from './compare-view.css?inline';
import { Details } from './Details';
import { plural } from './format';
import { foldTime, type Range } from './lanes/axis';
import { Lanes } from './lanes/Lanes';
import { Prose } from './Prose';
import { statusOf } from './status';
import { useKeptFocus } from './use-kept-focus';
import { useRemembered } from './use-remembered';
import { useStylesheet } from './use-stylesheet';
import { ROW_HEIGHT, useVirtualList } from './use-virtual-list';
import { VerdictLabel } from './VerdictLabel';

interface Props {
  left: Trace;
  right: Trace;
  /** The labels for the two runs. */
  names?: [left: string, right: string];
  /** Rendered at the end of the summary bar. */
  actions?: ReactNode;
}

const SIDES = [0, 1] as const;

function summarise({ left, right, difference }: Comparison, traces: Trace[], names: string[]): string {
  if (!difference) {
    const partial = traces.some(({ cut, unobserved, status }) => cut || unobserved.length > 0 || status === 'running');
    return `No difference in order or verdict in ${plural(left.length, 'event')}${partial ? ', but a run is incomplete' : ''}.`;
  }
  const pair = [left[difference.place], right[difference.place]];
  if (difference.type === 'verdict') {
    return `First difference, in verdict: ${pair[0]!.text} is ${SIDES.map((side) => `${pair[side]!.verdict} (${names[side]})`).join(' against ')}.`;
  }
  return `First difference, in order: ${SIDES.map((side) => `${pair[side]?.text ?? 'nothing more'} (${names[side]})`).join(' against ')}.`;
}

function Cell({ moment, chosen, onSelect }: { moment?: Moment; chosen: boolean; onSelect(id: number): void }) {
  return (
    <div role="cell">
      {moment && (
        <button type="button" className="atl-link" aria-pressed={chosen} onClick={() => onSelect(moment.event.id)}>
          <span className="atl-muted">{formatMs(moment.at)}</span>{' '}
          <span className="atl-clip">
            <Prose text={moment.text} />
          </span>{' '}
          {moment.verdict && <VerdictLabel verdict={moment.verdict} />}
        </button>
      )}
    </div>
  );
}

/** Two runs side by side, with the first difference in order or verdict marked. `--atl-height` sets its height. */
export function CompareView({ left, right, names = ['Left', 'Right'], actions }: Props): ReactElement {
  useStylesheet(css);
  const comparison = useMemo(() => compare(left, right), [left, right]);
  const [selection, setSelection] = useRemembered<{ side: 0 | 1; id: number } | undefined>('compared event', undefined);
  const axis = useMemo(
    () => foldTime({ events: [...left.events, ...right.events], duration: Math.max(left.duration, right.duration) }),
    [left, right],
  );
  const [zoomed, setZoomed] = useRemembered<Range | undefined>('zoom of both runs', undefined);
  const traces = [left, right] as const;
  const lists = [comparison.left, comparison.right] as const;
  const first = comparison.difference?.place;
  const selected = selection && eventById(traces[selection.side], selection.id);
  const select = (side: 0 | 1, id: number | undefined) => setSelection(id === undefined ? undefined : { side, id });

  const scroller = useRef<HTMLDivElement>(null);
  const count = Math.max(lists[0].length, lists[1].length);
  const [focused, setFocused] = useState<number>();
  const table = useVirtualList({ scroller, count, size: ROW_HEIGHT, focused });
  const root = useRef<HTMLDivElement>(null);
  useKeptFocus(root);
  useEffect(() => {
    const view = scroller.current!;
    if (first !== undefined) view.scrollTop = (first + 0.5) * ROW_HEIGHT - view.clientHeight / 2;
  }, [first]);

  return (
    <div ref={root} className="atl-compare" tabIndex={-1}>
      <div className="atl-bar" data-differs={first !== undefined || undefined}>
        <span role="status">
          {left.story.id !== right.story.id && 'These are different stories. '}
          <Prose text={summarise(comparison, [left, right], names)} />
        </span>
        {actions}
      </div>
      <div className="atl-compare-below">
        <div className="atl-compare-runs">
          <div className="atl-compare-pair">
            {SIDES.map((side) => (
              <div key={side} className="atl-clip atl-compare-name">
                <strong>{names[side]}</strong> {statusOf(traces[side]).text}{' '}
                <span className="atl-muted">
                  {traces[side].story.title} / {traces[side].story.name}
                </span>
              </div>
            ))}
          </div>
          <div className="atl-compare-pair atl-compare-lanes">
            {SIDES.map((side) => {
              const differing = lists[side][first ?? -1];
              return (
                <Lanes
                  key={side}
                  trace={traces[side]}
                  label={`Lanes: ${names[side]}`}
                  shared={{ axis, zoomed, setZoomed }}
                  selected={selection?.side === side ? selected : undefined}
                  marked={differing && [differing.event.id]}
                  onSelect={(event) => select(side, event?.id)}
                />
              );
            })}
          </div>
          <div ref={scroller} className="atl-compare-table" role="table" aria-label="Both runs" aria-rowcount={count}>
            <div role="rowgroup" style={{ height: table.getTotalSize() }}>
              {table.getVirtualItems().map(({ index, start }) => (
                <div
                  key={index}
                  role="row"
                  aria-rowindex={index + 1}
                  aria-current={index === first || undefined}
                  style={{ top: start }}
                  onFocus={() => setFocused(index)}
                >
                  {SIDES.map((side) => (
                    <Cell
                      key={side}
                      moment={lists[side][index]}
                      chosen={selection?.side === side && selection.id === lists[side][index]?.event.id}
                      onSelect={(id) => select(side, selection?.side === side && selection.id === id ? undefined : id)}
                    />
                  ))}
                </div>
              ))}
            </div>
          </div>
        </div>
        {selection && selected && (
          <div className="atl-compare-details" role="group" aria-label="Details" tabIndex={0}>
            <Details
              trace={traces[selection.side]}
              event={selected}
              onSelect={({ id }) => select(selection.side, id)}
            />
          </div>
        )}
      </div>
    </div>
  );
}
