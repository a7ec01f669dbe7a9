import { createContext, useContext, useState, type ReactElement, type ReactNode } from 'react';
import { SnapshotFrame } from '../SnapshotFrame';
import { unhandledAt, waitingAt, type FlowNode } from '../../flow/flow';

/** Lets a host put a control of its own on a state's card. */
export const CardAction = createContext<((node: FlowNode) => ReactNode) | undefined>(undefined);

/** One state: its picture, which opens at full size, and its name. */
export function StateCard({ node, showStories }: { node: FlowNode; showStories: boolean }): ReactElement {
  const { state, trace, ends } = node;
  const { snapshots } = trace;
  const { frame, elements, shapes } = state.screen;
  const [enlarged, setEnlarged] = useState(false);
  const action = useContext(CardAction);
  const omitted = Math.max(0, ...ends.map((end) => end.omitted));
  const isBlank = elements.length + shapes.length === 0;

  return (
    <div
      className="atl-flow-state"
      data-tone={state.tone}
      data-failure={node.failed.length > 0 ? state.name : undefined}
    >
      <div className="atl-flow-picture">
        {snapshots && frame !== undefined && !(isBlank && state.tone === 'unhandled') ? (
          <>
            <SnapshotFrame snapshots={snapshots} index={frame} focus={state.focus} fit="detail" />
            <button type="button" aria-label={`Enlarge ${state.name}`} onClick={() => setEnlarged(true)} />
          </>
        ) : (
          <span className="atl-muted">{isBlank ? 'The screen is blank' : 'No picture was kept'}</span>
        )}
      </div>
      <div className="atl-flow-caption" title={state.text ?? state.name}>
        <b className="atl-flow-name">{state.name}</b>
        {state.text && <span className="atl-muted">{state.text}</span>}
      </div>
      {[...unhandledAt(node), ...waitingAt(node)].map((note) => (
        <div key={note} className="atl-flow-ends atl-flow-note">
          {note}
        </div>
      ))}
      {action?.(node)}
      {showStories && ends.length > 0 && (
        <div className="atl-flow-ends atl-muted">
          End of story: <b>{ends.map(({ story }) => story.name).join(', ')}</b>
        </div>
      )}
      {omitted > 0 && <div className="atl-flow-ends atl-muted">{omitted} more left out</div>}
      {snapshots && frame !== undefined && enlarged && (
        <dialog
          className="atl-flow-enlarged"
          aria-label={state.name}
          ref={(dialog) => void (dialog && !dialog.open && dialog.showModal())}
          onClose={() => setEnlarged(false)}
          // Storybook's manager uses Escape as a shortcut and prevents its default, so we close the dialog ourselves.
          onKeyDown={(event) => {
            if (event.key !== 'Escape') return;
            event.stopPropagation();
            event.currentTarget.close();
          }}
        >
          <form method="dialog" className="atl-flow-bar">
            <b className="atl-flow-status">{state.name}</b>
            <button className="atl-button">Close</button>
          </form>
          <SnapshotFrame snapshots={snapshots} index={frame} focus={state.focus} />
        </dialog>
      )}
    </div>
  );
}
