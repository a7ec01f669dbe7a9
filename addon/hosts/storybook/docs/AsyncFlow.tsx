import { useEffect, useRef, useState, type ReactElement, type RefObject } from 'react';
import { FlowMistake } from '../../../ui/flow/FlowMistake';
import { FlowView } from '../../../ui/flow/FlowView';
import type { Outcome } from '../../../ui/flow/outcome';
import { runStory } from './flow-run';
import { resolveStories, useDocsContext, type FlowStory } from './flow-stories';

interface AsyncFlowProps {
  /** A story's export, or several of one component for a branching flow. By default, the page's first story. */
  of?: object | readonly object[];
  /** How long each story may run, in milliseconds. 30,000 by default. */
  timeout?: number;
}

function useSeen(ref: RefObject<Element | null>): boolean {
  const [seen, setSeen] = useState(false);
  useEffect(() => {
    if (seen || !ref.current) return;
    const observer = new IntersectionObserver((entries) => setSeen(entries.some((entry) => entry.isIntersecting)));
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref, seen]);
  return seen;
}

function Runs({ stories, timeout }: { stories: FlowStory[]; timeout: number }) {
  const ref = useRef<HTMLDivElement>(null);
  const seen = useSeen(ref);
  const [outcomes, setOutcomes] = useState<Outcome[]>([]);
  const next = seen ? stories[outcomes.length] : undefined;
  const { id, name } = next ?? {};

  useEffect(() => {
    if (id === undefined || name === undefined) return;
    const controller = new AbortController();
    runStory(id, timeout, controller.signal).then(
      (result) => controller.signal.aborted || setOutcomes((earlier) => [...earlier, { name, ...result }]),
      () => {},
    );
    return () => controller.abort();
  }, [id, name, timeout]);

  return (
    <div ref={ref}>
      <FlowView
        names={stories.map((story) => story.name)}
        outcomes={outcomes}
        started={seen}
        onRunAgain={() => setOutcomes([])}
      />
    </div>
  );
}

/** Draws a story's states, and what led from each to the next, from a real run of it. For MDX and autodocs pages. */
export function AsyncFlow(props: AsyncFlowProps): ReactElement {
  const { timeout = 30_000 } = props;
  const resolved = resolveStories(useDocsContext(), props);
  const stories =
    typeof timeout === 'number' && timeout > 0 ? resolved : 'timeout must be a number of milliseconds above 0.';
  if (typeof stories === 'string') return <FlowMistake message={stories} />;
  return <Runs key={stories.map(({ id }) => id).join()} stories={stories} timeout={timeout} />;
}
