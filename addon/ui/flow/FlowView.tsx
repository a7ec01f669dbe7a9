import { useMemo, useState, type ReactElement } from 'react';
import { CopyMermaid } from './CopyMermaid';
import { mergeRuns } from './flow';
import { FlowSurface } from './FlowSurface';
import { flowToMermaid, sequenceToMermaid } from './mermaid';
import type { Outcome } from './outcome';
import { sequenceOf } from './sequence';
import { SequenceDiagram } from './SequenceDiagram';
import { Storyboard } from './Storyboard';

interface Props {
  /** Of the stories, in the order they run. */
  names: readonly string[];
  /** One for each story that has run so far. */
  outcomes: readonly Outcome[];
  started: boolean;
  onRunAgain(): void;
}

const VIEWS = ['Storyboard', 'Sequence'] as const;

/** A flow with its controls. It grows as its stories finish. */
export function FlowView({ names, outcomes, started, onRunAgain }: Props): ReactElement {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Storyboard');
  const { roots, sequence } = useMemo(() => {
    const traces = outcomes.flatMap(({ trace }) => trace ?? []);
    return { roots: mergeRuns(traces), sequence: sequenceOf(traces) };
  }, [outcomes]);

  const done = outcomes.length >= names.length;
  const drawn = roots.length > 0;
  const count = names.length > 1 ? ` (${outcomes.length + 1} of ${names.length})` : '';
  const status = done
    ? `From a run of ${names.join(', ')}`
    : started
      ? `Running ${names[outcomes.length]}${count}…`
      : 'Runs when scrolled into view';

  return (
    <FlowSurface label={`Async flow: ${names.join(', ')}`}>
      <div className="atl-flow-bar">
        <div className="atl-flow-views" role="group" aria-label="View">
          {VIEWS.map((name) => (
            <button
              key={name}
              type="button"
              className="atl-button"
              aria-pressed={view === name}
              onClick={() => setView(name)}
            >
              {name}
            </button>
          ))}
        </div>
        <span className="atl-flow-status atl-muted atl-clip" role="status" title={status}>
          {status}
        </span>
        <button type="button" className="atl-button" aria-disabled={!done} onClick={() => done && onRunAgain()}>
          Run again
        </button>
        <CopyMermaid
          key={`${view}/${done}`}
          disabled={!done || !drawn}
          source={() => (view === 'Storyboard' ? flowToMermaid(roots) : sequenceToMermaid(sequence))}
        />
      </div>
      {outcomes.map(
        ({ name, problem }, index) =>
          problem && (
            <p key={index} className="atl-flow-problem" role="alert">
              <b>{name}</b> {problem}
            </p>
          ),
      )}
      {(drawn || !done) && (
        <div className="atl-flow-body" aria-busy={!done} role="group" aria-label={view} tabIndex={0}>
          {drawn &&
            (view === 'Storyboard' ? (
              <Storyboard roots={roots} several={names.length > 1} />
            ) : (
              <SequenceDiagram sequence={sequence} />
            ))}
        </div>
      )}
    </FlowSurface>
  );
}
