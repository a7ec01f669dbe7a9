import { ADDON_ID } from './channel-events';

export const NETWORK_GLOBAL = 'actTimelineNetwork';

/** What `slow` adds to each response, in milliseconds. */
export const SLOW_DELAY = 2000;

export const NETWORK_MODES = {
  normal: { label: 'Normal', effect: 'Requests are left alone.' },
  slow: { label: 'Slow', effect: `Each response comes ${SLOW_DELAY / 1000} s late.` },
  offline: { label: 'Offline', effect: 'Each request fails with a network error.' },
  error: { label: 'Error 500', effect: 'Each request is answered with status 500.' },
  hold: { label: 'Hold', effect: 'Each response waits until you release or fail it.' },
} as const;

export type NetworkMode = keyof typeof NETWORK_MODES;

/** Reads the mode from the global's value. An unknown value gives `normal`, with a message in `mistake`. */
export function readNetworkMode(value: unknown): { mode: NetworkMode; mistake?: string } {
  if (value === undefined || value === null || value === '') return { mode: 'normal' };
  if (typeof value === 'string' && Object.hasOwn(NETWORK_MODES, value)) return { mode: value as NetworkMode };
  const written = typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : `a value of type ${typeof value}`;
  const modes = Object.keys(NETWORK_MODES).join(', ');
  return {
    mode: 'normal',
    mistake: `${NETWORK_GLOBAL} is ${written}, which is not a network mode, so requests are left alone. Use one of: ${modes}.`,
  };
}

/** Returns the `globals` URL parameter with its network mode set to `mode`. */
export function withNetworkMode(globals: string | null, mode: NetworkMode): string {
  const others = (globals ?? '').split(';').filter((entry) => entry && !entry.startsWith(`${NETWORK_GLOBAL}:`));
  return [...others, `${NETWORK_GLOBAL}:${mode}`].join(';');
}

export interface WaitingRequest {
  /** Unique across runs, so that a late click cannot reach the next run's request. */
  id: string;
  method: string;
  url: string;
  /** The user has released the request, but its server or handler has not answered yet. */
  released?: boolean;
}

export interface Choice {
  id: string;
  decision: 'deliver' | 'fail';
}

export const NETWORK_EVENTS = {
  /** Preview to manager: every `WaitingRequest`, as a JSON string. */
  waiting: `${ADDON_ID}/network/waiting`,
  /** Manager to preview: send the waiting requests again. */
  resend: `${ADDON_ID}/network/resend`,
  /** Manager to preview: a `Choice`. */
  decide: `${ADDON_ID}/network/decide`,
} as const;
