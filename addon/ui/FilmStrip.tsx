import { useEffect, useRef, useState, type ReactElement } from 'react';
import { formatMs } from '../trace/describe';
import type { Snapshots } from '../trace/snapshot';
import { thumbnailAt, type Thumbnail } from './film';
import css from './film-strip.css?inline';
import { formatCount } from './format';
import { SnapshotFrame } from './SnapshotFrame';
import { useStylesheet } from './use-stylesheet';
import { useVirtualList } from './use-virtual-list';

interface Props {
  snapshots: Snapshots;
  thumbnails: readonly Thumbnail[];
  /** The displayed frame. Undefined while the live story is shown. */
  frame: number | undefined;
  onShow(frame: number): void;
}

const FRAME_SPACING_PIXELS = 104;

/** The states that the story showed, in order. */
export function FilmStrip({ snapshots, thumbnails, frame, onShow }: Props): ReactElement {
  useStylesheet(css);
  const { frames, thinned } = snapshots;
  const scroller = useRef<HTMLDivElement>(null);
  const current = frame === undefined ? undefined : thumbnailAt(thumbnails, frame);
  const [focused, setFocused] = useState<number>();
  const strip = useVirtualList({
    scroller,
    count: thumbnails.length,
    size: FRAME_SPACING_PIXELS,
    focused,
    horizontal: true,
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
          {strip.getVirtualItems().map(({ index, start }) => {
            const { name, at, frame, focus } = thumbnails[index]!;
            return (
              <div key={index} className="atl-film-frame" style={{ left: start, width: FRAME_SPACING_PIXELS - 6 }}>
                <SnapshotFrame snapshots={snapshots} index={frame} focus={focus} fit="detail" />
                <button
                  type="button"
                  className="atl-link"
                  title={name}
                  aria-label={`Screen ${index + 1}, at ${formatMs(at)}: ${name}`}
                  aria-pressed={index === current}
                  onFocus={() => setFocused(index)}
                  onClick={() => onShow(frame)}
                  onPointerEnter={({ buttons }) => buttons === 1 && current !== undefined && onShow(frame)}
                  onPointerDown={({ button }) => button === 0 && onShow(frame)}
                >
                  <span>{formatMs(at)}</span>
                </button>
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
