import { useStorybookState } from '#storybook/manager-api';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { linkedSchedule, replayUrl } from '../../../hunt/links';
import { describeProgress } from '../../../hunt/progress';
import { DEFAULT_RUNS, DEFAULT_SEED, search } from '../../../hunt/search';
import type { Story } from '../../../trace/events';
import type { Trace } from '../../../trace/trace';
import { HuntBar, type HuntState } from '../../../ui/hunt/HuntBar';
import { ScheduleNote } from '../../../ui/hunt/ScheduleNote';
import { tryFailures } from './Failures';
import { inHiddenFrames } from './hunt-frame';

const linkTo = (storyId: string, schedule?: string) =>
  replayUrl(location.origin + location.pathname, storyId, schedule);

function StoryHunt({ story }: { story: Story }) {
  const storyId = story.id;
  const [state, setState] = useState<HuntState>({ type: 'idle' });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  function start() {
    const { signal } = (running.current = new AbortController());
    search(inHiddenFrames(storyId, signal), {
      runs: DEFAULT_RUNS,
      seed: DEFAULT_SEED,
      signal,
      onRun: (stage, runs) => setState({ type: 'hunting', progress: describeProgress(stage, runs, DEFAULT_RUNS) }),
    }).then(
      (outcome) => setState({ type: 'done', outcome }),
      (error: Error) =>
        setState(
          signal.aborted
            ? { type: 'idle' }
            : { type: 'done', outcome: { type: 'unfinished', reason: error.message, runs: 0, lost: 0 } },
        ),
    );
  }

  return (
    <HuntBar
      state={state}
      onStart={start}
      onStop={() => running.current?.abort()}
      linkTo={(schedule) => linkTo(storyId, schedule)}
    >
      <button
        type="button"
        className="atl-button"
        title="See what the user gets when each request fails"
        disabled={state.type === 'hunting'}
        onClick={() => tryFailures(story)}
      >
        Try failures
      </button>
    </HuntBar>
  );
}

/** The panel's experiments on the current story, and the schedule that the run on show followed, if any. */
export function HuntSection({ trace }: { trace: Trace }): ReactElement | null {
  const { storyId, refId, viewMode } = useStorybookState();
  // A composed Storybook's preview is on another origin, where its trace cannot be read.
  if (!storyId || refId || viewMode !== 'story') return null;
  const isLinked = linkedSchedule(location.search, storyId) !== undefined;
  return (
    <>
      <StoryHunt key={storyId} story={trace.story} />
      {trace.scheduled && (
        <ScheduleNote scheduled={trace.scheduled} plainUrl={isLinked ? linkTo(storyId) : undefined} />
      )}
    </>
  );
}
