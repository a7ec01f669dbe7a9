import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

const ENV = { CI: 'true', STORYBOOK_DISABLE_TELEMETRY: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' };
const running = new Set();

function kill(child) {
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

process.on('exit', () => running.forEach(kill));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(2));

/** Starts a command in a project's folder, with the project's own programs first on the path. */
export function start({ folder, path = [] }, [command, ...args], env) {
  // What `npm run` passes on is about this checkout, and would steer the project's package manager.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name));
  const child = spawn(command, args, {
    cwd: folder,
    env: { ...Object.fromEntries(inherited), ...ENV, PATH: [...path, process.env.PATH].join(':'), ...env },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  running.add(child);
  let output = '';
  for (const pipe of [child.stdout, child.stderr]) pipe.on('data', (chunk) => (output += chunk));
  child.once('exit', () => kill(child));
  return {
    output: () => stripVTControlCharacters(output),
    stop: () => kill(child),
    exited: once(child, 'close').then(([code]) => (running.delete(child), code ?? 1)),
  };
}

/** Resolves to `{ code, output }`. */
export async function attempt(...args) {
  const { exited, output } = start(...args);
  return { code: await exited, output: output() };
}

/** Resolves to the output, and rejects with it if the command fails. */
export async function run(place, command, env) {
  const { code, output } = await attempt(place, command, env);
  if (code !== 0) throw new Error(`${command.join(' ')} exited with ${code}:\n${output}`);
  return output;
}
