import type { ReactElement } from 'react';
import { formatMs } from '../trace/describe';
import type { Snapshots } from '../trace/snapshot';
import { shotAt, stepShots, type Shot } from './film';
import { IconButton } from './IconButton';
import { SnapshotFrame } from './SnapshotFrame';
import css from './stage.css?inline';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  shots: readonly Shot[];
  index: number;
  onShow(frame: number): void;
  /** Returns to the live story. Set only when the snapshot covers the live story. */
  onLeave?(): void;
}

/** The story as it looked at one moment, with what had just changed outlined. */
export function Stage({ snapshots, shots, index, onShow, onLeave }: Props): ReactElement {
  useStylesheet(css);
  const { frames } = snapshots;
  const place = shotAt(shots, index);
  const shot = shots[place]!;
  const first = (shots[place - 1]?.last ?? -1) + 1;
  return (
    <section className="atl-stage" aria-label="Snapshot" data-over={onLeave && ''} tabIndex={-1}>
      <div className="atl-stage-bar">
        <IconButton icon="previous" label="Previous screen" onClick={() => onShow(stepShots(shots, index, -1))} />
        <IconButton icon="next" label="Next screen" onClick={() => onShow(stepShots(shots, index, 1))} />
        <span role="status" className="atl-clip">
          Screen {place + 1} of {shots.length}, at {formatMs(frames[index]!.at)}: {shot.name}
          {shot.last > first && (
            <span className="atl-muted" title="Comma and full stop step through the commits">
              {' '}
              commit {index - first + 1} of {shot.last - first + 1}
            </span>
          )}
        </span>
        {onLeave && (
          <button type="button" className="atl-button" onClick={onLeave}>
            Back to live <span className="atl-muted">Esc</span>
          </button>
        )}
      </div>
      <SnapshotFrame
        snapshots={snapshots}
        index={index}
        since={index === shot.frame ? first - 1 : index - 1}
        focus={index === shot.frame ? shot.focus : undefined}
        fit={onLeave ? 'page' : 'content'}
      />
    </section>
  );
}
