import type { WorkInterceptor } from '../../../record/core/request';
import { interceptFunctions } from './story-functions';
import { holdForUser } from './network-hold';
import { NETWORK_GLOBAL, readNetworkMode, SLOW_DELAY, type NetworkMode } from '../shared/network-protocol';
import { restartUnder } from './network-restart';
import type { Feature, StorySession } from './story-session';

const GLOBALS_UPDATED = 'globalsUpdated';

function slowDown({ recorder }: StorySession): { interceptor: WorkInterceptor; stop(): void } {
  let stop!: () => void;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const delay = () => recorder.natives.sleep(SLOW_DELAY);
  return { interceptor: ({ arrived }) => Promise.race([arrived.then(delay), stopped]).then(() => 'deliver'), stop };
}

const INTERCEPTORS: Record<
  Exclude<NetworkMode, 'normal'>,
  (session: StorySession) => { interceptor: WorkInterceptor; stop?(): void }
> = {
  slow: slowDown,
  offline: () => ({ interceptor: () => 'fail' }),
  error: () => ({ interceptor: () => ({ status: 500 }) }),
  hold: holdForUser,
};

/** Applies this network mode to the run, and returns a function that removes it. */
function impose(mode: NetworkMode, session: StorySession): () => void {
  if (mode === 'normal') return () => {};
  const { interceptor, stop } = INTERCEPTORS[mode](session);
  session.run.experiment = `Network mode: ${mode}`;
  session.run.interceptors.add(interceptor);
  session.run.callInterceptors.add(interceptor);
  interceptFunctions(session);
  return () => {
    session.run.callInterceptors.delete(interceptor);
    if (session.run.interceptors.delete(interceptor)) stop?.();
  };
}

/** Applies the toolbar's network mode to a run, and restarts the story when the mode changes. */
export const networkMode: Feature = (session) => {
  const { run, context, channel } = session;
  const { mode, mistake } = readNetworkMode(context.globals[NETWORK_GLOBAL]);
  if (mistake) console.warn(`Act Timeline: ${mistake}`);
  const lift = impose(mode, session);

  const onGlobals = ({ globals }: { globals: Record<string, unknown> }) => {
    const next = readNetworkMode(globals[NETWORK_GLOBAL]).mode;
    if (next === mode) return;
    channel?.off(GLOBALS_UPDATED, onGlobals);
    run.experiment ??= `Network mode: ${next}`;
    lift();
    restartUnder(next, session);
  };

  channel?.on(GLOBALS_UPDATED, onGlobals);
  run.on('end', () => {
    channel?.off(GLOBALS_UPDATED, onGlobals);
    lift();
  });
};
