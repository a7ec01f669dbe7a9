import { addons } from '#storybook/manager-api';
import { useEffect, useLayoutEffect, useState, type CSSProperties, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { ZoomContext, type Zoom } from '../../../ui/SnapshotFrame';
import { Theme } from '../../../ui/Theme';
import { EVENTS } from '../shared/channel-events';

const FRAME = 'iframe[data-is-storybook="true"]';

/** Where the story's frame lies in the wrapper. A chosen viewport makes it smaller, and media queries depend on that. */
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

/** Storybook zooms the body in the story's frame, or the frame itself where that is on another origin. */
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

/** Storybook's canvas, as a trace view uses it. A snapshot lies over the story's frame, which runs on untouched. */
export const CANVAS = {
  cover: (stage: ReactNode, leave: () => void): ReactNode => <Cover leave={leave}>{stage}</Cover>,
};

/** The same, for the run that is in it. */
export const LIVE_CANVAS = {
  ...CANVAS,
  outline: (instance: number | undefined): void => addons.getChannel().emit(EVENTS.outline, instance ?? null),
};
