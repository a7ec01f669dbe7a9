import { addons, types, useGlobals, useParameter } from '#storybook/manager-api';
import { useTheme } from '#storybook/theming';
import type { ReactElement } from 'react';
import { NetworkBanner } from '../../../ui/network/NetworkBanner';
import { NetworkSelect } from '../../../ui/network/NetworkSelect';
import { WaitingList } from '../../../ui/network/WaitingList';
import { ADDON_ID } from '../shared/channel-events';
import {
  NETWORK_EVENTS,
  NETWORK_GLOBAL,
  NETWORK_MODES,
  readNetworkMode,
  type Choice,
  type NetworkMode,
  type WaitingRequest,
} from '../shared/network-protocol';
import { useStore } from './store';

function useNetworkMode() {
  const [globals, updateGlobals, storyGlobals] = useGlobals();
  const disabled = useParameter<{ disable?: unknown } | undefined>('actTimeline')?.disable === true;
  const setMode = (mode: NetworkMode) => updateGlobals({ [NETWORK_GLOBAL]: mode });
  const locked = disabled
    ? 'Network modes do not apply: this story sets actTimeline.disable.'
    : storyGlobals && NETWORK_GLOBAL in storyGlobals
      ? 'This story sets the network mode in its own globals.'
      : undefined;
  return { ...readNetworkMode(disabled ? undefined : globals[NETWORK_GLOBAL]), locked, setMode };
}

function NetworkTool() {
  const { mode, mistake, locked, setMode } = useNetworkMode();
  const theme = useTheme() as { base?: string; barTextColor?: string };
  return (
    <NetworkSelect
      modes={NETWORK_MODES}
      mode={mode}
      active={mode !== 'normal'}
      mistake={mistake}
      locked={locked}
      onChange={setMode}
      style={{ color: theme.barTextColor, colorScheme: theme.base }}
    />
  );
}

const NONE: WaitingRequest[] = [];

/** The requests that wait for the user to release or fail them. */
export function useWaitingRequests(): WaitingRequest[] {
  const waiting = useStore((state) => state.waiting);
  // When the preview reloads to leave `hold` mode, it does not report that its requests are gone.
  return useNetworkMode().mode === 'hold' ? waiting : NONE;
}

function Waiting() {
  const requests = useWaitingRequests();
  const decide = (choice: Choice) => addons.getChannel().emit(NETWORK_EVENTS.decide, choice);
  return (
    <WaitingList
      requests={requests}
      onRelease={(id) => decide({ id, decision: 'deliver' })}
      onFail={(id) => decide({ id, decision: 'fail' })}
    />
  );
}

/** The banner at the top of the panel. It shows the active network mode and, in `hold` mode, the waiting requests. */
export function HeldRequests(): ReactElement | null {
  const { mode, mistake, locked, setMode } = useNetworkMode();
  const turnOff = locked ? undefined : () => setMode('normal');
  if (mistake) return <NetworkBanner title="Unknown network mode" text={mistake} onTurnOff={turnOff} />;
  if (mode === 'normal') return null;
  const { label, effect } = NETWORK_MODES[mode];
  return (
    <NetworkBanner title={`Network: ${label}`} text={effect} onTurnOff={turnOff}>
      {mode === 'hold' && <Waiting />}
    </NetworkBanner>
  );
}

/** Adds the network mode to Storybook's toolbar. */
export function registerNetworkTool(): void {
  addons.add(`${ADDON_ID}/network`, {
    type: types.TOOL,
    title: 'Network mode',
    match: ({ viewMode, tabId }) => viewMode === 'story' && !tabId,
    render: () => <NetworkTool />,
  });
}
