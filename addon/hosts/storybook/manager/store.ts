import type { addons } from '#storybook/manager-api';
import { useSyncExternalStore } from 'react';
import { applyPatch, applySnapshotPatch, type LiveSnapshots, type LiveTrace } from '../../../trace/patch';
import type { Story } from '../../../trace/events';
import type { Trace } from '../../../trace/trace';
import type { Progress } from '../../../ui/flow/run-flow';
import { EVENTS } from '../shared/channel-events';

/** A trace that outlives its run: pinned, or opened from a file. */
interface KeptTrace {
  name: string;
  trace: Trace;
}

export interface TriedFailures {
  story: Story;
  progress: Progress;
  stopped: boolean;
  stop(): void;
}

interface State {
  failures?: TriedFailures;
  live?: LiveTrace;
  screens?: LiveSnapshots;
  pinned?: KeptTrace;
  opened?: KeptTrace;
}

// Outside React, because Storybook mounts and unmounts a panel as it likes, and the badge must hear every patch.
let state: State = {};
const listeners = new Set<(state: State) => void>();

export function setState(change: Partial<State>): void {
  state = { ...state, ...change };
  for (const listener of listeners) listener(state);
}

export function subscribe(listener: (state: State) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useStore = <Part>(select: (state: State) => Part): Part =>
  useSyncExternalStore(subscribe, () => select(state));

/** Follows the preview's runs from now on. */
export function connect(channel: ReturnType<typeof addons.getChannel>): void {
  channel.on(EVENTS.patch, (json: string) => setState({ live: applyPatch(state.live, JSON.parse(json)) }));
  channel.on(EVENTS.snapshots, (json: string) => {
    const screens = applySnapshotPatch(state.screens, JSON.parse(json));
    if (screens) setState({ screens });
    else channel.emit(EVENTS.resend);
  });
  channel.emit(EVENTS.resend);
}
