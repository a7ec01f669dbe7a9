import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../source.mjs';

const KILL_AFTER_MS = 5000;
const hasGroups = process.platform !== 'win32';
const running = new Set();
let stopping = false;

function signal(child, name) {
  try {
    process.kill(hasGroups ? -child.pid : child.pid, name);
  } catch (error) {
    if (error.code !== 'ESRCH' && error.code !== 'EPERM') throw error;
  }
}

/**
 * Starts Node in a process group of its own, so that its children can be stopped with it. `live` shows its output as
 * it comes; otherwise `output()` has it. `exited` resolves to the exit code.
 */
export function start(args, { env, cwd = ROOT, live = false } = {}) {
  if (stopping) throw new Error('Stopped.');
  const stream = live ? 'inherit' : 'pipe';
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    detached: hasGroups,
    stdio: ['ignore', stream, stream],
  });
  const chunks = [];
  for (const pipe of [child.stdout, child.stderr]) pipe?.on('data', (chunk) => chunks.push(chunk));
  child.once('exit', () => signal(child, 'SIGKILL'));
  const started = {
    output: () => Buffer.concat(chunks).toString(),
    exited: once(child, 'close').then(([code]) => {
      running.delete(started);
      return code ?? 1;
    }),
    async stop() {
      if (!running.has(started)) return;
      // Playwright closes its browser, which is in yet another group, on SIGINT.
      signal(child, 'SIGINT');
      const timer = setTimeout(signal, KILL_AFTER_MS, child, 'SIGKILL');
      await Promise.race([started.exited, sleep(2 * KILL_AFTER_MS, undefined, { ref: false })]);
      clearTimeout(timer);
    },
  };
  running.add(started);
  return started;
}

/** Stops all that `start` has started, and lets it start no more. */
export function stopAll() {
  stopping = true;
  return Promise.all([...running].map(({ stop }) => stop()));
}

export function stopOnSignals() {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => stopAll().then(() => process.exit(128 + constants.signals[name])));
  }
}

/** Runs a script's work and exits with the code that it gives, or with 2 if it throws. */
export async function exitWith(work) {
  stopOnSignals();
  try {
    process.exit(await work());
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}
