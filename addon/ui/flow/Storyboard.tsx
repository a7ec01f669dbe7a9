import { Fragment, type ReactElement } from 'react';
import { useStylesheet } from '../use-stylesheet';
import type { FlowNode } from '../../flow/flow';
import { describeLead, type Lead } from '../../flow/leads';
import { StateCard } from './StateCard';
import css from './storyboard.css?inline';

function Arrow({ ways }: { ways: readonly Lead[][] }) {
  // What all ways begin with is said once.
  const isShared = (lead: Lead, index: number) =>
    ways.every((way) => way[index + 1] && describeLead(way[index]!) === describeLead(lead));
  const parting = ways[0]!.findIndex((lead, index) => !isShared(lead, index));
  return (
    <div className="atl-flow-arrow">
      {ways.map((way, place) => (
        <Fragment key={place}>
          {place > 0 && <span className="atl-flow-or">or</span>}
          {way.slice(place > 0 ? parting : 0).map(({ kind, label, result, failed }, index) => (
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
          {(index > 0 || !root) && <Arrow ways={node.ways} />}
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
