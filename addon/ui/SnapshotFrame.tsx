import { useEffect, useRef, useState, type ReactElement } from 'react';
import type { Snapshots } from '../trace/snapshot';
import { contentBox, type Box } from './content-box';
import { BLANK_PAGE, rebuildSnapshot } from './rebuild-snapshot';
import css from './snapshot-frame.css?inline';
import { useSize } from './use-size';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  /** The place in `snapshots.frames`. */
  index: number;
  /** Outline what differs from the frame before. */
  outline?: boolean;
  /** `content` crops to what the story shows and scales that down to fit. `page` lays it out in the room there is. */
  fit?: 'content' | 'page';
}

/** One recorded screen, in a sandbox where no script runs. It fills its parent, which must have a size. */
export function SnapshotFrame({ snapshots, index, outline = false, fit = 'content' }: Props): ReactElement {
  useStylesheet(css);
  const holder = useRef<HTMLDivElement>(null);
  const room = useSize(holder);
  const [page, setPage] = useState<Document | null>(null);
  const [box, setBox] = useState<Box>();
  const { viewport, frames } = snapshots;

  // A live trace brings new `snapshots` with each frame, and rebuilding all the others then would flicker.
  const shown = useRef<unknown[]>([]);
  useEffect(() => {
    const root = snapshots.nodes[frames[index]?.root ?? -1];
    const wanted = [page, root, outline && frames[index - 1]?.root, fit, room.width > 0];
    if (!page || wanted.every((part, place) => part === shown.current[place])) return;
    shown.current = wanted;
    rebuildSnapshot(page, snapshots, index, outline);
    if (fit === 'content') setBox(contentBox(page, viewport));
  }, [page, snapshots, frames, viewport, index, outline, fit, room.width]);

  const crop = box ?? { left: 0, top: 0, ...viewport };
  const scale = Math.min(1, room.width / crop.width, room.height / crop.height);
  const left = (room.width - crop.width * scale) / 2 - crop.left * scale;
  const top = (room.height - crop.height * scale) / 2 - crop.top * scale;
  const transform = `translate(${Math.min(0, left)}px, ${Math.min(0, top)}px) scale(${scale})`;

  return (
    <div
      ref={holder}
      className="atl-snapshot"
      // The frame takes no input, so that no link or form in it can be used.
      onWheel={fit === 'page' ? ({ deltaX, deltaY }) => page?.defaultView?.scrollBy(deltaX, deltaY) : undefined}
    >
      <iframe
        // React 18 and 19 disagree on how `inert` is written.
        ref={(frame) => void frame?.setAttribute('inert', '')}
        title={`Snapshot ${index + 1} of ${frames.length}`}
        sandbox="allow-same-origin"
        srcDoc={BLANK_PAGE}
        style={fit === 'content' ? { width: viewport.width, height: viewport.height, transform } : undefined}
        onLoad={({ currentTarget }) => setPage(currentTarget.contentDocument)}
      />
    </div>
  );
}
