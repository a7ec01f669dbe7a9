import type { PointerEvent, ReactElement } from 'react';
import { formatMs } from '../../trace/describe';
import { formatTime } from '../format';
import { ticks, visibleFolds, type Axis, type Range } from './axis';

interface Props {
  axis: Axis;
  range: Range;
  width: number;
  onScrub?: (time: number) => void;
}

/** The time axis. Dragging along it scrubs through the snapshots. */
export function Ruler({ axis, range, width, onScrub }: Props): ReactElement {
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
        ticks(axis, range, width).map(({ x, time }, place) => (
          <span key={place} className="atl-tick" style={{ transform: `translateX(${Math.round(x)}px)` }}>
            {formatTime(time)}
          </span>
        ))}
      {visibleFolds(axis, range, width)
        .filter((fold) => fold.width >= 16)
        .map(({ x, width, gap }, place) => (
          <span key={place} className="atl-fold" style={{ left: x, width }} title={`${formatMs(gap)} folded`}>
            {width > 46 ? `+${formatTime(Math.round(gap))}` : '⋯'}
          </span>
        ))}
    </div>
  );
}
