import type { ReactElement } from 'react';
import { FlowSurface } from './FlowSurface';

/** Shown instead of the diagram when the `AsyncFlow` block is used incorrectly. */
export function FlowMistake({ message }: { message: string }): ReactElement {
  return (
    <FlowSurface label="Async flow">
      <p className="atl-flow-problem" role="alert">
        <b>AsyncFlow:</b> {message}
      </p>
    </FlowSurface>
  );
}
