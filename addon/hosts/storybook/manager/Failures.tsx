import type { ReactElement } from 'react';
import type { Story } from '../../../trace/events';
import { FlowView } from '../../../ui/flow/FlowView';
import { CardAction } from '../../../ui/flow/StateCard';
import type { FlowNode } from '../../../flow/flow';
import { NOT_RUN, runFlow } from '../../../flow/run-flow';
import { IconButton } from '../../../ui/IconButton';
import { inHiddenFrame, RUN_LIMIT } from '../shared/run-story';
import { previewPage } from './hunt-frame';
import { SaveAsStory } from './SaveAsStory';
import { setState, type TriedFailures } from './store';

/** Runs the story in a hidden frame with each of its requests failing. This continues while another tab is selected. */
export function tryFailures(story: Story): void {
  const controller = new AbortController();
  const { signal } = controller;
  let tried: TriedFailures = {
    story,
    progress: NOT_RUN,
    stopped: false,
    stop() {
      controller.abort();
      setState({ failures: { ...tried, stopped: tried.progress.running !== undefined } });
    },
  };
  setState({ saves: {} });
  void runFlow({
    stories: [story],
    failures: true,
    runStory: inHiddenFrame(previewPage(), RUN_LIMIT, true),
    signal,
    onProgress: (progress) => setState({ failures: (tried = { ...tried, progress }) }),
  });
}

function closeFailures({ stop }: TriedFailures): void {
  stop();
  setState({ failures: undefined });
}

const saveAsStory = (node: FlowNode): ReactElement => <SaveAsStory node={node} />;

/** Shows the results of "Try failures" instead of the timeline. */
export function Failures({ tried }: { tried: TriedFailures }): ReactElement {
  const { story, progress, stopped, stop } = tried;
  return (
    <div className="atl-panel-flow">
      <CardAction.Provider value={saveAsStory}>
        <FlowView
          names={[story.name]}
          progress={progress}
          failures
          stopped={stopped}
          onRunAgain={() => tryFailures(story)}
          onStop={stop}
          actions={
            <IconButton icon="close" label="Back to the timeline" autoFocus onClick={() => closeFailures(tried)} />
          }
        />
      </CardAction.Provider>
    </div>
  );
}
