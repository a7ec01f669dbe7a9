import type { ReactElement } from 'react';
import { formatMs } from '../trace/describe';
import type { Snapshots } from '../trace/snapshot';
import { thumbnailAt, stepThumbnails, type Thumbnail } from './film';
import { IconButton } from './IconButton';
import { SnapshotFrame } from './SnapshotFrame';
import css from './stage.css?inline';
import { useStylesheet } from './use-stylesheet';

interface Props {
  snapshots: Snapshots;
  thumbnails: readonly Thumbnail[];
  index: number;
  onShow(frame: number): void;
  /** Returns to the live story. Set only when the snapshot covers the live story. */
  onLeave?(): void;
}

/** The story as it looked at one moment, with what had just changed outlined. */
export function Stage({ snapshots, thumbnails, index, onShow, onLeave }: Props): ReactElement {
  useStylesheet(css);
  const { frames } = snapshots;
  const place = thumbnailAt(thumbnails, index);
  const thumbnail = thumbnails[place]!;
  const first = (thumbnails[place - 1]?.last ?? -1) + 1;
  return (
    <section className="atl-stage" aria-label="Snapshot" data-over={onLeave && ''} tabIndex={-1}>
      <div className="atl-stage-bar">
        <IconButton
          icon="previous"
          label="Previous screen"
          onClick={() => onShow(stepThumbnails(thumbnails, index, -1))}
        />
        <IconButton icon="next" label="Next screen" onClick={() => onShow(stepThumbnails(thumbnails, index, 1))} />
        <span role="status" className="atl-clip">
          Screen {place + 1} of {thumbnails.length}, at {formatMs(frames[index]!.at)}: {thumbnail.name}
          {thumbnail.last > first && (
            <span className="atl-muted" title="Comma and full stop step through the commits">
              {' '}
              commit {index - first + 1} of {thumbnail.last - first + 1}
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
        since={index === thumbnail.frame ? first - 1 : index - 1}
        focus={index === thumbnail.frame ? thumbnail.focus : undefined}
        fit={onLeave ? 'page' : 'content'}
      />
    </section>
  );
}
