import { useStorybookState } from '#storybook/manager-api';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { linkedSchedule, replayUrl } from '../../../hunt/links';
import { describeProgress } from '../../../hunt/progress';
import { DEFAULT_RUNS, DEFAULT_SEED, search } from '../../../hunt/search';
import type { Trace } from '../../../trace/trace';
import { HuntBar, type HuntState } from '../../../ui/hunt/HuntBar';
import { ScheduleNote } from '../../../ui/hunt/ScheduleNote';
import { inHiddenFrames } from './hunt-frame';

const linkTo = (storyId: string, schedule?: string) =>
  replayUrl(location.origin + location.pathname, storyId, schedule);

function StoryHunt({ storyId }: { storyId: string }) {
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
    />
  );
}

/** The panel's hunt of the current story, and the schedule that the run on show followed, if any. */
export function HuntSection({ trace }: { trace?: Trace }): ReactElement | null {
  const { storyId, refId, viewMode } = useStorybookState();
  // A composed Storybook's preview is on another origin, where its trace cannot be read.
  if (!storyId || refId || viewMode !== 'story') return null;
  const isLinked = linkedSchedule(location.search, storyId) !== undefined;
  return (
    <>
      <StoryHunt key={storyId} storyId={storyId} />
      {trace?.scheduled && (
        <ScheduleNote scheduled={trace.scheduled} plainUrl={isLinked ? linkTo(storyId) : undefined} />
      )}
    </>
  );
}
