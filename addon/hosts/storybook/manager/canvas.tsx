import { addons } from '#storybook/manager-api';
import { useEffect, useLayoutEffect, useState, type CSSProperties, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { ZoomContext, type Zoom } from '../../../ui/SnapshotFrame';
import { Theme } from '../../../ui/Theme';
import { EVENTS } from '../shared/channel-events';

const FRAME = 'iframe[data-is-storybook="true"]';

/** Measures the story's iframe within the wrapper. A chosen viewport shrinks it, which affects media queries. */
function useFrameBox(wrapper: HTMLElement | null) {
  const [box, setBox] = useState<CSSProperties>({ inset: 0 });
  useLayoutEffect(() => {
    const frame = wrapper?.querySelector(FRAME);
    if (!wrapper || !frame) return undefined;
    const measure = () => {
      const [outer, inner] = [wrapper.getBoundingClientRect(), frame.getBoundingClientRect()];
      setBox({
        left: inner.left - outer.left + wrapper.scrollLeft + frame.clientLeft,
        top: inner.top - outer.top + wrapper.scrollTop + frame.clientTop,
        width: inner.width - frame.clientLeft * 2,
        height: inner.height - frame.clientTop * 2,
      });
    };
    const observer = new ResizeObserver(measure);
    for (const element of [wrapper, frame]) observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [wrapper]);
  return box;
}

/** Storybook zooms the body inside the story's iframe, or the iframe itself if it is on another origin. */
function useZoom(wrapper: HTMLElement | null) {
  const [zoom, setZoom] = useState<Zoom>();
  useLayoutEffect(() => {
    const frame = wrapper?.querySelector<HTMLIFrameElement>(FRAME);
    if (!frame) return undefined;
    const zoomed = frame.contentDocument?.body ?? frame;
    const read = () => {
      const { width, height, transform, transformOrigin } = zoomed.style;
      setZoom(transform.startsWith('scale(') ? { width, height, transform, transformOrigin } : undefined);
    };
    const observer = new MutationObserver(read);
    observer.observe(zoomed, { attributeFilter: ['style'] });
    read();
    return () => observer.disconnect();
  }, [wrapper]);
  return zoom;
}

function Cover({ leave, children }: { leave(): void; children: ReactNode }) {
  useEffect(() => {
    const onKeyDown = ({ key }: KeyboardEvent) => key === 'Escape' && leave();
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  }, [leave]);
  const wrapper = document.getElementById('storybook-preview-wrapper');
  const box = useFrameBox(wrapper);
  const zoom = useZoom(wrapper);
  const cover = (
    <div style={{ position: 'absolute', zIndex: 1, ...box }}>
      <Theme>
        <ZoomContext.Provider value={zoom}>{children}</ZoomContext.Provider>
      </Theme>
    </div>
  );
  return wrapper && createPortal(cover, wrapper);
}

/** Lets a trace view use Storybook's canvas. A snapshot covers the story's iframe, which keeps running unchanged. */
export const CANVAS = {
  cover: (stage: ReactNode, leave: () => void): ReactNode => <Cover leave={leave}>{stage}</Cover>,
};

/** Like `CANVAS`, but for the run that is live in the canvas, so it can also outline components. */
export const LIVE_CANVAS = {
  ...CANVAS,
  outline: (instance: number | undefined): void => addons.getChannel().emit(EVENTS.outline, instance ?? null),
};
