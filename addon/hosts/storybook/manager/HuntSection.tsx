import { useStorybookState } from '#storybook/manager-api';
import type { ReactElement } from 'react';
import { linkedSchedule, replayUrl } from '../../../hunt/links';
import { describeProgress } from '../../../hunt/progress';
import { DEFAULT_RUNS, search } from '../../../hunt/search';
import type { Story } from '../../../trace/events';
import type { Trace } from '../../../trace/trace';
import { HuntBar, type HuntState } from '../../../ui/hunt/HuntBar';
import { ScheduleNote } from '../../../ui/hunt/ScheduleNote';
import { tryFailures } from './Failures';
import { inHiddenFrames } from './hunt-frame';
import { setState, useStore } from './store';

const linkTo = (storyId: string, schedule?: string) =>
  replayUrl(location.origin + location.pathname, storyId, schedule);

const IDLE: HuntState = { type: 'idle' };

/** Searches for races in a hidden frame. This continues while another tab is selected. */
function startHunt(story: Story): void {
  const controller = new AbortController();
  const { signal } = controller;
  function stop() {
    controller.abort();
    setState({ hunt: undefined });
  }
  const report = (state: HuntState) => void (signal.aborted || setState({ hunt: { story, state, stop } }));
  search(inHiddenFrames(story.id, signal), {
    runs: DEFAULT_RUNS,
    signal,
    onRun: (stage, runs) => report({ type: 'hunting', progress: describeProgress(stage, runs, DEFAULT_RUNS) }),
  }).then(
    (outcome) => report({ type: 'done', outcome }),
    (error: Error) =>
      report({ type: 'done', outcome: { type: 'unfinished', reason: error.message, runs: 0, lost: 0 } }),
  );
}

function StoryHunt({ story }: { story: Story }) {
  const hunt = useStore(({ hunt }) => (hunt?.story.id === story.id ? hunt : undefined));
  const state = hunt?.state ?? IDLE;
  return (
    <HuntBar
      state={state}
      onStart={() => startHunt(story)}
      onStop={() => hunt?.stop()}
      linkTo={(schedule) => linkTo(story.id, schedule)}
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

/** The controls for experiments on the current story, and the schedule that the displayed run followed, if any. */
export function HuntSection({ trace }: { trace: Trace }): ReactElement | null {
  const { storyId, refId, viewMode } = useStorybookState();
  // A composed Storybook's preview is on another origin, where its trace cannot be read.
  if (!storyId || refId || viewMode !== 'story') return null;
  const isLinked = linkedSchedule(location.search, storyId) !== undefined;
  return (
    <>
      <StoryHunt story={trace.story} />
      {trace.scheduled && (
        <ScheduleNote scheduled={trace.scheduled} plainUrl={isLinked ? linkTo(storyId) : undefined} />
      )}
    </>
  );
}
