import type { ReactElement } from 'react';
import { formatMs } from '../trace/describe';
import type { Snapshots } from '../trace/snapshot';
import { IconButton } from './IconButton';
import { SnapshotFrame } from './SnapshotFrame';
import css from './stage.css?inline';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  index: number;
  onShow(frame: number): void;
  /** Given when the stage lies over the live story, to return to that. */
  onLeave?(): void;
}

/** The story as it looked at one moment, with what had just changed outlined. */
export function Stage({ snapshots, index, onShow, onLeave }: Props): ReactElement {
  useStylesheet(css);
  const { frames } = snapshots;
  const last = frames.length - 1;
  return (
    <section className="atl-stage" aria-label="Snapshot" data-over={onLeave && ''}>
      <div className="atl-stage-bar">
        <IconButton icon="previous" label="Previous screen" onClick={() => onShow(Math.max(0, index - 1))} />
        <IconButton icon="next" label="Next screen" onClick={() => onShow(Math.min(last, index + 1))} />
        <span role="status" className="atl-clip">
          Screen {index + 1} of {frames.length}, at {formatMs(frames[index]!.at)}
        </span>
        {onLeave && (
          <button type="button" className="atl-button" onClick={onLeave}>
            Back to live <span className="atl-muted">Esc</span>
          </button>
        )}
      </div>
      <SnapshotFrame snapshots={snapshots} index={index} outline fit={onLeave ? 'page' : 'content'} />
    </section>
  );
}
