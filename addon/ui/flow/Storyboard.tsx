import { Fragment, type ReactElement } from 'react';
import { useStylesheet } from '../use-stylesheet';
import type { FlowNode } from '../../flow/flow';
import { describeTransition, type Transition } from '../../flow/transitions';
import { StateCard } from './StateCard';
import css from './storyboard.css?inline';

function Arrow({ routes }: { routes: readonly Transition[][] }) {
  // The transitions that all routes begin with are shown once.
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

/** A node and those that follow it without a choice, then the branches, if it comes to any. */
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
 * The states as pictures, joined by what led from each to the next. One path reads across, and wraps. Branches grow
 * downwards, since a wrapped branch would look like a new one.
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
