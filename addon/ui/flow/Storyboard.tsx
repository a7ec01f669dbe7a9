import type { ReactElement } from 'react';
import { useStylesheet } from '../use-stylesheet';
import type { FlowNode } from './flow';
import type { Lead } from './leads';
import { StateCard } from './StateCard';
import css from './storyboard.css?inline';

function Arrow({ leads }: { leads: readonly Lead[] }) {
  return (
    <div className="atl-flow-arrow">
      <div className="atl-flow-leads">
        {leads.map(({ kind, label, result, failed }, index) => (
          <span key={index} className="atl-flow-lead" data-kind={kind} title={label}>
            {label}
            {result && ' '}
            {result && <b data-failed={failed || undefined}>{result}</b>}
          </span>
        ))}
      </div>
    </div>
  );
}

/** A node and those that follow it without a choice, then the branches, if it comes to any. */
function Path({ from, root, showStories }: { from: FlowNode; root?: boolean; showStories: boolean }) {
  const path = [from];
  while (path.at(-1)!.next.length === 1) path.push(path.at(-1)!.next[0]!);
  const branches = path.at(-1)!.next;

  const step = (node: FlowNode, index: number) => (
    <>
      {(index > 0 || !root) && <Arrow leads={node.state.leads} />}
      <StateCard node={node} showStories={showStories} />
    </>
  );

  return (
    <ol className="atl-flow-path">
      {path.map((node, index) =>
        node.next.length < 2 ? (
          <li key={index} className="atl-flow-step">
            {step(node, index)}
          </li>
        ) : (
          <li key={index} className="atl-flow-step atl-flow-fork">
            {step(node, index)}
            <ul className="atl-flow-branches" aria-label={`After ${node.state.name}, one of`}>
              {branches.map((branch, place) => (
                <li key={place}>
                  <Path from={branch} showStories={showStories} />
                </li>
              ))}
            </ul>
          </li>
        ),
      )}
    </ol>
  );
}

/** The states as pictures, joined by what led from each to the next. */
export function Storyboard({ roots, showStories }: { roots: readonly FlowNode[]; showStories: boolean }): ReactElement {
  useStylesheet(css);
  return (
    <div className="atl-flow-board">
      {roots.map((node, index) => (
        <Path key={index} from={node} root showStories={showStories} />
      ))}
    </div>
  );
}
