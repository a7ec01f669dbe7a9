import type { Failure } from '../../../trace/failure';

const PARAMETER = 'actTimelineFlow';

/** A run in a hidden frame, for a flow. */
interface FlowRun {
  story: string;
  /** The longest that it waits for the story's work, in milliseconds. */
  limit: number;
  failure?: Failure;
}

export const flowQuery = (run: FlowRun): Record<string, string> => ({ [PARAMETER]: JSON.stringify(run) });

export function linkedFlow(search: string): FlowRun | undefined {
  const written = new URLSearchParams(search).get(PARAMETER);
  return written ? (JSON.parse(written) as FlowRun) : undefined;
}
