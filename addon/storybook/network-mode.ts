import type { Gate } from '../record/api';
import { holdForPerson } from './network-hold';
import { NETWORK_GLOBAL, readNetworkMode, SLOW_DELAY, type NetworkMode } from './network-protocol';
import { restartUnder } from './network-restart';
import type { Feature, Session } from './session';

const GLOBALS_UPDATED = 'globalsUpdated';

function slowDown({ recorder }: Session): { gate: Gate; stop(): void } {
  let stop!: () => void;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const delay = () => recorder.natives.sleep(SLOW_DELAY);
  return { gate: ({ arrived }) => Promise.race([arrived.then(delay), stopped]).then(() => 'deliver'), stop };
}

const GATES: Record<Exclude<NetworkMode, 'normal'>, (session: Session) => { gate: Gate; stop?(): void }> = {
  slow: slowDown,
  offline: () => ({ gate: () => 'fail' }),
  error: () => ({ gate: () => ({ status: 500 }) }),
  hold: holdForPerson,
};

/** Puts the run under this mode, and returns the function that lifts it. */
function impose(mode: NetworkMode, session: Session): () => void {
  if (mode === 'normal') return () => {};
  const { gate, stop } = GATES[mode](session);
  session.run.experiment = `Network mode: ${mode}`;
  session.run.gates.add(gate);
  return () => {
    if (session.run.gates.delete(gate)) stop?.();
  };
}

/** Applies the toolbar's network mode to a run, and runs the story anew when the mode changes. */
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
