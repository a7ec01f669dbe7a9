import { Fragment, type ReactElement } from 'react';
import { useStylesheet } from '../use-stylesheet';
import type { FlowNode } from '../../flow/flow';
import { describeTransition, type Transition } from '../../flow/transitions';
import { StateCard } from './StateCard';
import css from './storyboard.css?inline';

function Arrow({ routes }: { routes: readonly Transition[][] }) {
  // Transitions that all routes start with are shown only once.
  const isShared = (transition: Transition, index: number) =>
    routes.every((route) => route[index + 1] && describeTransition(route[index]!) === describeTransition(transition));
  const parting = routes[0]!.findIndex((transition, index) => !isShared(transition, index));
  return (
    <div className="atl-flow-arrow">
      {routes.map((route, place) => (
        <Fragment key={place}>
          {place > 0 && <span className="atl-flow-or">or</span>}
          {route.slice(place > 0 ? parting : 0).map(({ kind, label, result, failed }, index) => (
            <span key={index} className="atl-flow-lead" data-kind={kind} title={label}>
              {label}
              {result && ' '}
              {result && <b data-failed={failed || undefined}>{result}</b>}
            </span>
          ))}
        </Fragment>
      ))}
    </div>
  );
}

/** Renders a node and its successors up to the next fork, and then the branches of that fork. */
function Path({ from, root, several }: { from: FlowNode; root?: boolean; several: boolean }) {
  const path = [from];
  while (path.at(-1)!.next.length === 1) path.push(path.at(-1)!.next[0]!);

  return (
    <ol className="atl-flow-path">
      {path.map((node, index) => (
        <li key={index} className="atl-flow-step">
          {(index > 0 || !root) && <Arrow routes={node.routes} />}
          <StateCard node={node} showStories={several} />
          {node.next.length > 1 && (
            <ul className="atl-flow-branches" aria-label={`After ${node.state.name}, one of`}>
              {node.next.map((branch, place) => (
                <li key={place}>
                  <Path from={branch} several={several} />
                </li>
              ))}
            </ul>
          )}
        </li>
      ))}
    </ol>
  );
}

/**
 * Shows the states as pictures, joined by their transitions. A single path runs left to right and wraps. Branches run
 * downwards, since a wrapped branch would look like a new branch.
 */
export function Storyboard({ roots, several }: { roots: readonly FlowNode[]; several: boolean }): ReactElement {
  useStylesheet(css);
  const forks = ({ next }: FlowNode): boolean => next.length > 1 || next.some(forks);
  return (
    <div className={`atl-flow-board ${several || roots.some(forks) ? 'atl-flow-down' : 'atl-flow-across'}`}>
      {roots.map((node, index) => (
        <Path key={index} from={node} root several={several} />
      ))}
    </div>
  );
}
