import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { describeLead } from './leads';
import { sightKey } from './screen';
import { statesOf, type State } from './states';

/** The most states drawn for one story. */
export const MAX_STATES = 24;

export interface FlowNode {
  state: State;
  /** The run that the state, and so its picture, is taken from. */
  trace: Trace;
  /** The stories that end here, each with the number of its further states that were left out. */
  ends: { story: Story; omitted: number }[];
  next: FlowNode[];
}

const identity = ({ name, shown, hidden, leads }: State) =>
  JSON.stringify([name, leads.map(describeLead), shown.map(sightKey), hidden.map(sightKey)]);

/** Joins runs for as long as the same leads bring the same things onto the screen. Returns the first states. */
export function mergeRuns(traces: readonly Trace[]): FlowNode[] {
  const roots: FlowNode[] = [];
  for (const trace of traces) {
    const states = statesOf(trace);
    let node: FlowNode | undefined;
    for (const state of states.slice(0, MAX_STATES)) {
      const siblings: FlowNode[] = node?.next ?? roots;
      node = siblings.find((sibling) => identity(sibling.state) === identity(state));
      if (!node) siblings.push((node = { state, trace, ends: [], next: [] }));
    }
    node?.ends.push({ story: trace.story, omitted: Math.max(0, states.length - MAX_STATES) });
  }
  return roots;
}
