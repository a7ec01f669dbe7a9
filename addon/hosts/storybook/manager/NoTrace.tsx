import { useStorybookApi, useStorybookState } from '#storybook/manager-api';
import { useEffect, useState, type ReactElement } from 'react';
import { Placeholder } from '../../../ui/Placeholder';
import { useStore } from './store';

/** A recorder answers as soon as the preview is ready, so after this long we report that there is no recorder. */
const TIMEOUT_MS = 2500;

/** A run begins before a story's loaders, so a story that is ready but has no run is not being recorded. */
function useGivenUp() {
  const { storyId } = useStorybookState();
  const story = useStorybookApi().getCurrentStoryData() as { prepared?: boolean } | undefined;
  const ready = story?.prepared === true;
  const [silent, setSilent] = useState<string>();
  useEffect(() => {
    if (!ready) return undefined;
    const timer = setTimeout(() => setSilent(storyId), TIMEOUT_MS);
    return () => {
      clearTimeout(timer);
      setSilent(undefined);
    };
  }, [ready, storyId]);
  return silent === storyId;
}

/** Says why the panel has no trace of the story in the canvas. */
export function NoTrace({ disabled }: { disabled: boolean }): ReactElement {
  const givenUp = useGivenUp();
  const { storyId } = useStorybookState();
  const isMissing = useStore(({ missing }) => missing === storyId);
  if (isMissing) {
    return <Placeholder title="The story did not load">There is nothing to record. The canvas shows why.</Placeholder>;
  }
  if (disabled) {
    return (
      <Placeholder title="Recording is off for this story">
        It sets <code>parameters.actTimeline.disable</code>.
      </Placeholder>
    );
  }
  if (!givenUp) return <Placeholder title="Waiting for the story" />;
  return (
    <Placeholder title="No recorder has reported on this story">
      Check that <code>storybook-addon-act-timeline</code> is among the <code>addons</code> in{' '}
      <code>.storybook/main</code> of the Storybook that holds the story, then restart it. A CSF factory project also
      names the addon in <code>definePreview</code>.
    </Placeholder>
  );
}
