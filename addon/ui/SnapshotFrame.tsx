import { createContext, useContext, useEffect, useRef, useState, type ReactElement } from 'react';
import type { Snapshots } from '../trace/snapshot';
import { bringToRest, contentBox, detailBox, type Box, type Size } from './framing';
import { BLANK_PAGE, rebuildSnapshot, stopAnimations } from './rebuild-snapshot';
import css from './snapshot-frame.css?inline';
import { useSize } from './use-size';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  /** The place in `snapshots.frames`. */
  index: number;
  /** Outline what differs from the frame at this place. */
  since?: number;
  /** The places in `snapshots.nodes` of what matters. It is shown at rest. */
  focus?: readonly number[];
  /**
   * `content` crops to what the story shows and scales that down to fit. `detail` crops further, so that the focus can
   * be read. `page` lays it out in the room there is.
   */
  fit?: 'content' | 'detail' | 'page';
}

/** The styles by which a host zooms the body of its page. */
export type Zoom = Pick<CSSStyleDeclaration, 'width' | 'height' | 'transform' | 'transformOrigin'>;

/** The zoom of the page that a snapshot lies over. It replaces the one that the snapshot was taken at. */
export const ZoomContext = createContext<Zoom | undefined>(undefined);

/** The picture of a state in a flow. */
const CARD = { width: 216, height: 132 };

/** One recorded screen, in a sandbox where no script runs. It fills its parent, which must have a size. */
export function SnapshotFrame({ snapshots, index, since = -1, focus, fit = 'content' }: Props): ReactElement {
  useStylesheet(css);
  const holder = useRef<HTMLDivElement>(null);
  const room = useSize(holder);
  const [page, setPage] = useState<Document | null>(null);
  const [view, setView] = useState<{ box: Box; viewport: Size }>();
  const { viewport, frames } = snapshots;

  // A live trace brings new `snapshots` with each frame, and rebuilding all the others then would flicker.
  const shown = useRef<unknown[]>([]);
  useEffect(() => {
    const root = snapshots.nodes[frames[index]?.root ?? -1];
    const wanted = [page, root, frames[since]?.root, fit, room.width > 0, focus?.join()];
    if (!page || wanted.every((part, place) => part === shown.current[place])) return;
    shown.current = wanted;
    const elements = rebuildSnapshot(page, snapshots, index, since, focus);
    bringToRest(elements);
    stopAnimations(page);
    const layOut = ({ width, height }: Size): void => {
      Object.assign(holder.current!.querySelector('iframe')!.style, { width: `${width}px`, height: `${height}px` });
      stopAnimations(page);
    };
    if (fit === 'content') setView({ box: contentBox(page, viewport), viewport });
    // A thumbnail shows what a card would, smaller.
    if (fit === 'detail') setView(detailBox(page, elements, CARD, viewport, layOut));
  }, [page, snapshots, frames, viewport, index, since, focus, fit, room.width]);

  const zoom = useContext(ZoomContext);
  // After every render, since the effect above may have replaced the body.
  useEffect(() => void (zoom && page?.body && Object.assign(page.body.style, zoom)));

  const crop = view?.box ?? { left: 0, top: 0, ...viewport };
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
        style={fit === 'page' ? undefined : { ...(view?.viewport ?? viewport), transform }}
        onLoad={({ currentTarget }) => setPage(currentTarget.contentDocument)}
      />
    </div>
  );
}
