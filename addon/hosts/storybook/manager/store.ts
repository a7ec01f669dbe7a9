import type { addons } from '#storybook/manager-api';
import { useSyncExternalStore } from 'react';
import { applyPatch, applySnapshotPatch, type LiveSnapshots, type LiveTrace } from '../../../trace/patch';
import type { Story } from '../../../trace/events';
import type { Trace } from '../../../trace/trace';
import type { Progress } from '../../../flow/run-flow';
import type { HuntState } from '../../../ui/hunt/HuntBar';
import { EVENTS } from '../shared/channel-events';
import { NETWORK_EVENTS, type WaitingRequest } from '../shared/network-protocol';
import { SAVE_EVENTS, type SaveRequest, type SaveResult } from '../shared/save-protocol';
import { paced } from './paced';

/** A trace that outlives its run: pinned, or opened from a file. */
export interface KeptTrace {
  /** Unique among all runs and opened files. */
  id: string;
  name: string;
  trace: Trace;
}

interface OpenedFile extends KeptTrace {
  /** The user's selection, zoom and filters for this file. */
  memory: Map<string, unknown>;
}

interface Hunt {
  story: Story;
  state: HuntState;
  stop(): void;
}

export interface TriedFailures {
  story: Story;
  progress: Progress;
  stopped: boolean;
  stop(): void;
}

interface State {
  failures?: TriedFailures;
  /** What has come of each "Save as story", by `savingKey`. */
  saves: Record<string, SaveResult | 'running'>;
  hunt?: Hunt;
  /** The requests that are waiting in the `hold` network mode. */
  waiting: WaitingRequest[];
  /** The user has opened the panel, so it should take the focus. */
  wantsFocus?: boolean;
  /** The id of the story that Storybook could not load. */
  missing?: string;
  live?: LiveTrace;
  screens?: LiveSnapshots;
  pinned?: KeptTrace;
  opened?: OpenedFile;
}

// The state lives outside React, because Storybook can unmount the panel at any time and the badge needs every patch.
let state: State = { waiting: [], saves: {} };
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

export const savingKey = (request: SaveRequest): string => [request.storyId, request.state, request.work].join(' ');

/** Subscribes the store to the preview's events. */
export function connect(channel: ReturnType<typeof addons.getChannel>): void {
  const received: Pick<State, 'live' | 'screens'> = {};
  const drawing = paced(() => setState(received));
  const show = (): void =>
    received.live?.trace.status === 'running' && received.live.run === state.live?.run ? drawing.soon() : drawing.now();
  channel.on(EVENTS.patch, (json: string) => {
    received.live = applyPatch(received.live, JSON.parse(json));
    show();
  });
  channel.on(EVENTS.snapshots, (json: string) => {
    const screens = applySnapshotPatch(received.screens, JSON.parse(json));
    if (!screens) return channel.emit(EVENTS.resend);
    received.screens = screens;
    show();
  });
  channel.on('storyMissing', (missing?: string) => setState({ missing }));
  channel.on('storyPrepared', () => setState({ missing: undefined }));
  channel.on(NETWORK_EVENTS.waiting, (json: string) => setState({ waiting: JSON.parse(json) }));
  channel.on(SAVE_EVENTS.result, (result: SaveResult) =>
    setState({ saves: { ...state.saves, [savingKey(result.request)]: result } }),
  );
  // An experiment continues while another tab is selected, but stops when the user leaves its story.
  channel.on('setCurrentStory', ({ storyId }: { storyId: string }) => {
    for (const kind of ['failures', 'hunt'] as const) {
      if (!state[kind] || state[kind].story.id === storyId) continue;
      state[kind].stop();
      setState({ [kind]: undefined });
    }
  });
  channel.emit(EVENTS.resend);
  channel.emit(NETWORK_EVENTS.resend);
}
