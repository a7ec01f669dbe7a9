import { eventsOf } from '../../../trace/queries';
import { withNetworkMode, type NetworkMode } from '../shared/network-protocol';
import type { StorySession } from './story-session';

const PHASE_CHANGED = 'storyRenderPhaseChanged';

/** Remounts the story and runs it again. Storybook itself only rerenders when a global changes. */
export function restartUnder(mode: NetworkMode, { run, channel, context, recorder: { natives } }: StorySession): void {
  if (eventsOf(run, 'phase').some(({ name, end }) => name !== 'settling' && end === undefined)) {
    // Only a reload stops a play function, which would otherwise keep clicking in the new run.
    const url = new URL(location.href);
    url.searchParams.set('globals', withNetworkMode(url.searchParams.get('globals'), mode));
    history.replaceState(history.state, '', url);
    location.reload();
    return;
  }

  // A remount during the re-render would reload the page, and Storybook may have queued a second re-render.
  // The listener outlives this run, which the re-render ends.
  let timer: number | undefined;
  const onPhase = ({ storyId, newPhase }: { storyId: string; newPhase: string }) => {
    if (storyId !== context.id) return stop();
    natives.clearTimeout(timer);
    if (newPhase === 'finished') timer = natives.setTimeout(remount);
  };
  const remount = () => {
    stop();
    channel?.emit('forceRemount', { storyId: context.id });
  };
  const stop = () => {
    natives.clearTimeout(timer);
    channel?.off(PHASE_CHANGED, onPhase);
  };
  channel?.on(PHASE_CHANGED, onPhase);
}
