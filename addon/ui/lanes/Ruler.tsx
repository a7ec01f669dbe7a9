import type { PointerEvent, ReactElement } from 'react';
import type { Axis, Range } from './axis';
import { rulerLabels } from './ruler-labels';

interface Props {
  axis: Axis;
  range: Range;
  width: number;
  /** The end of the play function or the test, and what to call it. */
  end?: { at: number; text: string };
  onScrub?: (time: number) => void;
}

/** The time axis. Dragging along it scrubs through the snapshots. */
export function Ruler({ axis, range, width, end, onScrub }: Props): ReactElement {
  function scrub({ currentTarget, clientX, pointerId, type }: PointerEvent) {
    if (type === 'pointerdown') currentTarget.setPointerCapture(pointerId);
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const share = (clientX - currentTarget.getBoundingClientRect().left) / width;
    onScrub?.(axis.time(range.from + share * (range.to - range.from)));
  }

  return (
    <div
      className="atl-ruler"
      data-scrubs={onScrub && ''}
      title={onScrub && 'Drag to see the story as it looked then'}
      onPointerDown={scrub}
      onPointerMove={scrub}
    >
      {width > 0 &&
        rulerLabels(axis, range, width, end).map(({ type, text, left, width, title }, place) => (
          <span
            key={place}
            className={`atl-${type}`}
            style={{ transform: `translateX(${left}px)`, width }}
            title={title}
          >
            {text}
          </span>
        ))}
    </div>
  );
}
