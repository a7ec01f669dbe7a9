import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type ReactElement } from 'react';
import { formatMs } from '../trace/describe';
import type { Snapshots } from '../trace/snapshot';
import css from './film-strip.css?inline';
import { formatCount } from './format';
import { SnapshotFrame } from './SnapshotFrame';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  /** The frame on show, if not the live story. */
  current: number | undefined;
  onShow(frame: number): void;
}

const PITCH = 104;

/** The distinct screens that the story showed, in order. */
export function FilmStrip({ snapshots, current, onShow }: Props): ReactElement {
  useStylesheet(css);
  const { frames, thinned } = snapshots;
  const scroller = useRef<HTMLDivElement>(null);
  const strip = useVirtualizer({
    horizontal: true,
    count: frames.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => PITCH,
    useFlushSync: false,
  });
  useEffect(() => void (current !== undefined && strip.scrollToIndex(current)), [strip, current]);

  return (
    <div className="atl-film" role="group" aria-label="Film strip">
      <div className="atl-film-name">
        Screens
        {thinned ? (
          <span title={`Up to ${formatCount(thinned)} screens were left out to stay within the budget.`}>
            thinned: {formatCount(frames.length)} of {formatCount(frames.length + thinned)}
          </span>
        ) : null}
      </div>
      <div ref={scroller} className="atl-film-scroller">
        <div style={{ width: strip.getTotalSize() }}>
          {strip.getVirtualItems().map(({ index, start }) => (
            <div key={index} className="atl-film-frame" style={{ left: start, width: PITCH - 6 }}>
              <SnapshotFrame snapshots={snapshots} index={index} />
              <button
                type="button"
                className="atl-link"
                aria-label={`Screen ${index + 1}, at ${formatMs(frames[index]!.at)}`}
                aria-pressed={index === current}
                onClick={() => onShow(index)}
                onPointerEnter={({ buttons }) => buttons === 1 && current !== undefined && onShow(index)}
                onPointerDown={({ button }) => button === 0 && onShow(index)}
              >
                <span>{formatMs(frames[index]!.at)}</span>
              </button>
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
