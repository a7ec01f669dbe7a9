import { useEffect, useRef, useState, type ReactElement, type RefObject } from 'react';
import { FlowMistake } from '../../../ui/flow/FlowMistake';
import { FlowView } from '../../../ui/flow/FlowView';
import { runFlow, type Progress, type RunStory } from '../../../flow/run-flow';
import { inHiddenFrame, RUN_LIMIT } from '../shared/run-story';
import { resolveStories, useDocsContext, type FlowStory } from './flow-stories';

interface AsyncFlowProps {
  /** A story's export, or several of one component for a branching flow. By default, the page's first story. */
  of?: object | readonly object[];
  /** Also draws what the user sees when each of the story's requests fails: with status 500, and with no network. */
  failures?: boolean;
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

const NO_ADDON: RunStory = async () => ({
  problem: "cannot be recorded. Add 'storybook-addon-act-timeline' to addons in .storybook/main.",
});

function Runs({ stories, timeout, failures }: { stories: FlowStory[]; timeout: number; failures: boolean }) {
  const ref = useRef<HTMLDivElement>(null);
  const seen = useSeen(ref);
  const [progress, setProgress] = useState<Progress>();
  const [round, setRound] = useState({ stopped: false });
  // `stories` is a new array on each render, so we keep the first. Different stories remount this component by key.
  const [listed] = useState(stories);

  useEffect(() => {
    if (!seen || round.stopped) return;
    const controller = new AbortController();
    const runStory = globalThis.__ACT_TIMELINE__
      ? inHiddenFrame(location.origin + location.pathname, timeout, failures)
      : NO_ADDON;
    void runFlow({ stories: listed, failures, runStory, signal: controller.signal, onProgress: setProgress });
    return () => controller.abort();
  }, [seen, round, listed, timeout, failures]);

  return (
    <div ref={ref}>
      <FlowView
        names={listed.map(({ name }) => name)}
        progress={progress}
        failures={failures}
        stopped={round.stopped}
        onRunAgain={() => setRound({ stopped: false })}
        onStop={() => setRound({ stopped: true })}
      />
    </div>
  );
}

/** Runs a story, and draws its UI states and the transitions between them. For MDX and autodocs pages. */
export function AsyncFlow(props: AsyncFlowProps): ReactElement {
  const { timeout = RUN_LIMIT, failures = false } = props;
  const stories = resolveStories(useDocsContext(), props);
  if (typeof timeout !== 'number' || !(timeout > 0))
    return <FlowMistake message="timeout must be a number of milliseconds above 0." />;
  if (typeof failures !== 'boolean') return <FlowMistake message="failures must be true or false." />;
  if (typeof stories === 'string') return <FlowMistake message={stories} />;
  return <Runs key={stories.map(({ id }) => id).join()} stories={stories} timeout={timeout} failures={failures} />;
}
