import type { ReactElement } from 'react';
import { FlowSurface } from './FlowSurface';

/** Stands in for a flow whose block is written wrongly. */
export function FlowMistake({ message }: { message: string }): ReactElement {
  return (
    <FlowSurface label="Async flow">
      <p className="atl-flow-problem" role="alert">
        <b>AsyncFlow:</b> {message}
      </p>
    </FlowSurface>
  );
}
