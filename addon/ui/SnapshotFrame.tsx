import { createContext, useContext, useEffect, useRef, useState, type ReactElement } from 'react';
import type { Snapshots } from '../trace/snapshot';
import { bringToRest, contentBox, detailBox, type Box, type Size } from './framing';
import { BLANK_PAGE, rebuildSnapshot, stopAnimations } from './rebuild-snapshot';
import css from './snapshot-frame.css?inline';
import { useSize } from './use-size';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  /** The index in `snapshots.frames`. */
  index: number;
  /** Outlines what differs from the frame at this index. */
  since?: number;
  /** The indexes in `snapshots.nodes` of the important elements. Their fades and slides are shown as finished. */
  focus?: readonly number[];
  /**
   * `content` crops to the story's content and scales it down to fit. `detail` crops further, so that the `focus`
   * elements are readable. `page` lays the snapshot out in the available space.
   */
  fit?: 'content' | 'detail' | 'page';
}

/** The styles that a host uses to zoom the body of its page. */
export type Zoom = Pick<CSSStyleDeclaration, 'width' | 'height' | 'transform' | 'transformOrigin'>;

/** The zoom of the page that a snapshot covers. It replaces the zoom at which the snapshot was taken. */
export const ZoomContext = createContext<Zoom | undefined>(undefined);

/** The size of a state's picture in a flow diagram. */
const CARD = { width: 216, height: 132 };

/** One recorded screen, in a sandbox where no script runs. It fills its parent, which must have a size. */
export function SnapshotFrame({ snapshots, index, since = -1, focus, fit = 'content' }: Props): ReactElement {
  useStylesheet(css);
  const holder = useRef<HTMLDivElement>(null);
  const room = useSize(holder);
  const [page, setPage] = useState<Document | null>(null);
  const [view, setView] = useState<{ box: Box; viewport: Size }>();
  const { viewport, frames } = snapshots;

  // A live trace has a new `snapshots` object for each frame, and rebuilding the unchanged frames would flicker.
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
    // A thumbnail uses the same crop as a flow card, at a smaller size.
    if (fit === 'detail') setView(detailBox(page, elements, CARD, viewport, layOut));
  }, [page, snapshots, frames, viewport, index, since, focus, fit, room.width]);

  const zoom = useContext(ZoomContext);
  // This runs after every render, since the effect above may have replaced the body.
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
      // The iframe is inert so that its links and forms cannot be used, so we forward scrolling ourselves.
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
