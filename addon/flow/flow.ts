import { groupBy } from '../diagnose/analysis/trace-index';
import type { Story } from '../trace/events';
import type { Failure, WorkEvent } from '../trace/failure';
import type { Trace } from '../trace/trace';
import { describeTransition, type Transition } from './transitions';
import { elementKey } from './visible-elements';
import { statesOf, type State } from './states';

/** The most states drawn for one story. */
export const MAX_STATES = 24;

export interface FlowNode {
  state: State;
  /** The run that the state, and so its picture, is taken from. */
  trace: Trace;
  /**
   * Each list of transitions that reaches this state from the one before. Failures with the same screen add one each.
   */
  routes: Transition[][];
  /** The stories that end here, each with the number of its further states that were left out. */
  ends: { story: Story; omitted: number; waiting: string[] }[];
  /** The requests whose failure ends here. One that was not handled comes with the line that made it. */
  failed: string[];
  /** The first of those failures. */
  failure?: { request: WorkEvent; as: Failure['as'] };
  next: FlowNode[];
}

/** One run, and the node of each of its states. */
export interface Path {
  trace: Trace;
  states: readonly State[];
  nodes: FlowNode[];
}

export const describeRoute = (route: readonly Transition[]): string => route.map(describeTransition).join(', ');

export const nodeOf = (state: State, trace: Trace): FlowNode => ({
  state,
  trace,
  routes: [state.transitions],
  ends: [],
  failed: [],
  next: [],
});

/** The name is left out, because it can depend on the state that follows. */
const identity = ({ shown, hidden, transitions }: State) =>
  JSON.stringify([describeRoute(transitions), shown.map(elementKey), hidden.map(elementKey)]);

/** Merges runs for as long as the same transitions show the same elements. `roots` are the first states. */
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
    const routes = next.flatMap((node) => node.routes.map((route, place) => ({ node, route, place })));
    for (const alike of groupBy(routes, ({ route }) => describeRoute(route)).values()) {
      const names = alike.map(({ node }) => node.trace.story.name);
      if (alike.length < 2) continue;
      alike.forEach(({ node, route, place }, index) => {
        const isUnique = names.indexOf(names[index]!) === names.lastIndexOf(names[index]!);
        node.routes[place] = [
          ...route,
          { kind: 'story', label: `in ${names[index]}${isUnique ? '' : ` (${index + 1})`}` },
        ];
      });
    }
    tellBranchesApart(next);
  }
}

/** The requests that a story which ends here was left waiting for. */
export const waitingAt = ({ ends }: FlowNode): string[] =>
  [...new Set(ends.flatMap(({ waiting }) => waiting))].map((request) => `waiting for ${request}`);

/** The requests whose failure is left unhandled here, each with its line. */
export const unhandledAt = ({ state, failed }: FlowNode): string[] => (state.tone === 'unhandled' ? failed : []);
