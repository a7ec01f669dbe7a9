import type { Failure } from '../../../trace/failure';

const PARAMETER = 'actTimelineFlow';

/** A run in a hidden frame, for a flow diagram. */
interface FlowRun {
  story: string;
  /** The longest time to wait for the story's work, in milliseconds. */
  limit: number;
  /** Failures are going to be tried, so the calls of function args are recorded too. */
  triesFailures?: boolean;
  failure?: Failure;
}

export const flowQuery = (run: FlowRun): Record<string, string> => ({ [PARAMETER]: JSON.stringify(run) });

export function linkedFlow(search: string): FlowRun | undefined {
  const written = new URLSearchParams(search).get(PARAMETER);
  return written ? (JSON.parse(written) as FlowRun) : undefined;
}
