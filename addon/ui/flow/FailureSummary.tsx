import type { ReactElement } from 'react';
import { groupBy } from '../../diagnose/analysis/trace-index';
import { isWork } from '../../trace/failure';
import { plural } from '../format';
import { MAX_FAILED_REQUESTS } from '../../flow/failures';
import type { FlowNode } from '../../flow/flow';
import { tracesOf, type Progress } from '../../flow/run-flow';

interface Props {
  progress: Progress;
  roots: readonly FlowNode[];
  /** Scrolls to the first failure that ends in a state with this name. */
  onShow?(name: string): void;
}

const endsIn = (nodes: readonly FlowNode[]): FlowNode[] =>
  nodes.flatMap((node) => [...(node.failed.length > 0 ? [node] : []), ...endsIn(node.next)]);

const isUnhandled = ({ state }: FlowNode): boolean => state.tone === 'unhandled';

function whatWasNotTried(progress: Progress): string | undefined {
  const { running, outcomes, failures, leftOut } = progress;
  if (leftOut > 0)
    return `${plural(leftOut, 'more request')} left out: only the first ${MAX_FAILED_REQUESTS} are made to fail.`;
  if (running || outcomes.length === 0 || failures.length > 0) return undefined;
  const traces = tracesOf(progress);
  if (traces.length === 0) return 'No failure was tried, because the story has to pass first.';
  return traces.some((trace) => trace.events.some(isWork))
    ? 'No request succeeded, so there is no failure to try.'
    : 'No request was made, so there is no failure to try.';
}

/** Lists the state that each failure ended in, since its branch may be out of view. Unhandled failures come first. */
export function FailureSummary({ progress, roots, onShow }: Props): ReactElement | null {
  const ends = endsIn(roots).sort((a, b) => Number(isUnhandled(b)) - Number(isUnhandled(a)));
  const untried = whatWasNotTried(progress);
  if (ends.length === 0 && !untried) return null;
  return (
    <p className="atl-flow-remark" data-warns={untried !== undefined || ends.some(isUnhandled) || undefined}>
      {[...groupBy(ends, ({ state }) => state.name)].map(([name, nodes]) => (
        <span key={name}>
          <button type="button" className="atl-link" disabled={!onShow} onClick={() => onShow?.(name)}>
            {name}
          </button>
          : {[...new Set(nodes.flatMap(({ failed }) => failed))].join('; ')}.{' '}
        </span>
      ))}
      {untried}
    </p>
  );
}
