import { useParameter, useStorybookState } from '#storybook/manager-api';
import { useMemo } from 'react';
import type { LiveTrace } from '../../../trace/patch';
import { useStore } from './store';

/** The latest run of the story in the canvas, with its snapshots. */
export function useLiveTrace(): LiveTrace | 'disabled' | undefined {
  const { storyId } = useStorybookState();
  const disabled = useParameter<{ disable?: unknown } | undefined>('actTimeline')?.disable === true;
  const live = useStore((state) => state.live);
  const screens = useStore((state) => state.screens);
  return useMemo(() => {
    if (disabled) return 'disabled';
    if (live?.trace.story.id !== storyId) return undefined;
    return screens?.run === live.run ? { ...live, trace: { ...live.trace, snapshots: screens.snapshots } } : live;
  }, [disabled, storyId, live, screens]);
}
