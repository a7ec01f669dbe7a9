import { useMemo, useState, type ReactElement } from 'react';
import { frameAt } from '../../trace/snapshot';
import { SnapshotFrame } from '../SnapshotFrame';
import type { FlowNode } from './flow';

/** A small picture is laid out at a phone's width. At the width it ran in, its text would be too small to read. */
const SMALL_WIDTH = 360;

/** One state: its picture, which opens at full size, and its name. */
export function StateCard({ node, showStories }: { node: FlowNode; showStories: boolean }): ReactElement {
  const { state, trace, ends } = node;
  const { snapshots } = trace;
  const [enlarged, setEnlarged] = useState(false);
  const small = useMemo(
    () => snapshots && { ...snapshots, viewport: { ...snapshots.viewport, width: SMALL_WIDTH } },
    [snapshots],
  );
  const index = snapshots ? frameAt(snapshots, state.last.id) : -1;
  // Once snapshots have thinned out, the nearest one may be of an earlier state.
  const pictured = index >= 0 && (!snapshots?.thinned || snapshots.frames[index]!.commit >= state.first.id);
  const omitted = Math.max(0, ...ends.map((end) => end.omitted));

  return (
    <div className="atl-flow-state" data-tone={state.tone}>
      <div className="atl-flow-picture">
        {small && pictured ? (
          <>
            <div className="atl-flow-scaled" style={{ width: SMALL_WIDTH }}>
              <SnapshotFrame snapshots={small} index={index} />
            </div>
            <button type="button" aria-label={`Enlarge ${state.name}`} onClick={() => setEnlarged(true)} />
          </>
        ) : (
          <span className="atl-muted">No picture was kept</span>
        )}
      </div>
      <div className="atl-flow-caption" title={state.text ?? state.name}>
        <b className="atl-flow-name atl-clip">{state.name}</b>
        {state.text && <span className="atl-muted atl-clip">{state.text}</span>}
      </div>
      {showStories && ends.length > 0 && (
        <div className="atl-flow-ends atl-muted">
          End of story: <b>{ends.map(({ story }) => story.name).join(', ')}</b>
        </div>
      )}
      {omitted > 0 && <div className="atl-flow-ends atl-muted">{omitted} more left out</div>}
      {snapshots && enlarged && (
        <dialog
          className="atl-flow-enlarged"
          aria-label={state.name}
          ref={(dialog) => void (dialog && !dialog.open && dialog.showModal())}
          onClose={() => setEnlarged(false)}
        >
          <form method="dialog" className="atl-flow-bar">
            <b className="atl-flow-status">{state.name}</b>
            <button className="atl-button">Close</button>
          </form>
          <SnapshotFrame snapshots={snapshots} index={index} />
        </dialog>
      )}
    </div>
  );
}
