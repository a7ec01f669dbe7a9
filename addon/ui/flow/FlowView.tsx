import { useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { CopyMermaid } from './CopyMermaid';
import { FailureSummary } from './FailureSummary';
import { FlowSurface } from './FlowSurface';
import { flowToMermaid, sequenceToMermaid } from '../../flow/mermaid';
import { drawFlow, tracesOf, type Progress } from '../../flow/run-flow';
import { sequenceOf } from '../../flow/sequence';
import { SequenceDiagram } from './SequenceDiagram';
import { Storyboard } from './Storyboard';

interface Props {
  /** The names of the stories, in the order in which they run. */
  names: readonly string[];
  /** Undefined until the first run begins. */
  progress: Progress | undefined;
  /** Whether the flow also has runs in which a request fails. */
  failures: boolean;
  stopped: boolean;
  onRunAgain(): void;
  onStop(): void;
  /** Rendered at the end of the toolbar. */
  actions?: ReactNode;
}

const VIEWS = ['Storyboard', 'Sequence'] as const;

/** A flow with its controls. It grows as its runs finish. */
export function FlowView({ names, progress, failures, stopped, onRunAgain, onStop, actions }: Props): ReactElement {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Storyboard');
  const { roots, sequence } = useMemo(
    () => ({ roots: progress ? drawFlow(progress) : [], sequence: sequenceOf(progress ? tracesOf(progress) : []) }),
    [progress],
  );

  const done = stopped || (progress !== undefined && progress.running === undefined);
  const drawn = roots.length > 0;
  const status = stopped
    ? 'Stopped before it had tried everything'
    : done
      ? `From a run of ${names.join(', ')}`
      : progress
        ? `${progress.running}…`
        : 'Runs when scrolled into view';
  const stops = failures && progress !== undefined && !done;

  const body = useRef<HTMLDivElement>(null);
  function showFailure(name: string) {
    const card = body.current?.querySelector(`[data-failure="${CSS.escape(name)}"]`);
    card?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    card?.querySelector('button')?.focus({ preventScroll: true });
  }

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
        <button
          type="button"
          className="atl-button"
          aria-disabled={!done && !stops}
          onClick={() => (stops ? onStop() : done && onRunAgain())}
        >
          {stops ? 'Stop' : 'Run again'}
        </button>
        <CopyMermaid
          key={`${view}/${done}`}
          disabled={!done || !drawn}
          source={() => (view === 'Storyboard' ? flowToMermaid(roots) : sequenceToMermaid(sequence))}
        />
        {actions}
      </div>
      {failures && progress && (
        <FailureSummary progress={progress} roots={roots} onShow={view === 'Storyboard' ? showFailure : undefined} />
      )}
      {[...(progress?.outcomes ?? []), ...(progress?.failures ?? [])].map(
        ({ name, problem }, index) =>
          problem && (
            <p key={index} className="atl-flow-problem" role="alert">
              <b>{name}</b> {problem}
            </p>
          ),
      )}
      {(drawn || !done) && (
        <div ref={body} className="atl-flow-body" aria-busy={!done} role="group" aria-label={view} tabIndex={0}>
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
