import { groupBy } from '../diagnose/analysis/trace-index';
import type { Story } from '../trace/events';
import type { Trace } from '../trace/trace';
import { describeLead, type Lead } from './leads';
import { sightKey } from './sights';
import { statesOf, type State } from './states';

/** The most states drawn for one story. */
export const MAX_STATES = 24;

export interface FlowNode {
  state: State;
  /** The run that the state, and so its picture, is taken from. */
  trace: Trace;
  /** The ways here from the state before. Failures that end on one screen each add theirs. */
  ways: Lead[][];
  /** The stories that end here, each with the number of its further states that were left out. */
  ends: { story: Story; omitted: number; waiting: string[] }[];
  /** The requests whose failure ends here. One that was not handled comes with the line that made it. */
  failed: string[];
  next: FlowNode[];
}

/** One run, and the node of each of its states. */
export interface Path {
  trace: Trace;
  states: readonly State[];
  nodes: FlowNode[];
}

export const describeWay = (way: readonly Lead[]): string => way.map(describeLead).join(', ');

export const nodeOf = (state: State, trace: Trace): FlowNode => ({
  state,
  trace,
  ways: [state.leads],
  ends: [],
  failed: [],
  next: [],
});

/** Without its name, which may depend on what came next. */
const identity = ({ shown, hidden, leads }: State) =>
  JSON.stringify([describeWay(leads), shown.map(sightKey), hidden.map(sightKey)]);

/** Joins runs for as long as the same leads bring the same things onto the screen. `roots` are the first states. */
export function mergeRuns(traces: readonly Trace[]): { roots: FlowNode[]; paths: Path[] } {
  const roots: FlowNode[] = [];
  const paths = traces.map((trace): Path => {
    const states = statesOf(trace);
    const nodes: FlowNode[] = [];
    for (const state of states.slice(0, MAX_STATES)) {
      const siblings = nodes.at(-1)?.next ?? roots;
      let node = siblings.find((sibling) => identity(sibling.state) === identity(state));
      if (!node) siblings.push((node = nodeOf(state, trace)));
      else if (state.tone === 'loading') Object.assign(node, { state, trace });
      nodes.push(node);
    }
    const omitted = Math.max(0, states.length - MAX_STATES);
    nodes.at(-1)?.ends.push({ story: trace.story, omitted, waiting: omitted ? [] : states.at(-1)!.waiting });
    return { trace, states, nodes };
  });
  return { roots, paths };
}

/** Where branches from one state would read the same, each gets the name of its story, or else a number. */
export function tellBranchesApart(nodes: readonly FlowNode[]): void {
  for (const { next } of nodes) {
    const ways = next.flatMap((node) => node.ways.map((way, place) => ({ node, way, place })));
    for (const alike of groupBy(ways, ({ way }) => describeWay(way)).values()) {
      const names = alike.map(({ node }) => node.trace.story.name);
      if (alike.length < 2) continue;
      alike.forEach(({ node, way, place }, index) => {
        const isUnique = names.indexOf(names[index]!) === names.lastIndexOf(names[index]!);
        node.ways[place] = [...way, { kind: 'story', label: `in ${names[index]}${isUnique ? '' : ` (${index + 1})`}` }];
      });
    }
    tellBranchesApart(next);
  }
}

/** The requests that a story which ends here was left waiting for. */
export const waitingAt = ({ ends }: FlowNode): string[] =>
  [...new Set(ends.flatMap(({ waiting }) => waiting))].map((request) => `waiting for ${request}`);

/** The requests whose failure is left unhandled here, each with its line. */
export const blamedAt = ({ state, failed }: FlowNode): string[] => (state.tone === 'unhandled' ? failed : []);
