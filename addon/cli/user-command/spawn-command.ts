import { stripVTControlCharacters } from 'node:util';
import spawn from 'cross-spawn';
import { printable } from '../../diagnose/format';
import { cannotStart, isWindows, withPreload } from './environment';

export interface Ended {
  /** Null when a signal has ended it. */
  code: number | null;
  /** The end of what it printed. */
  output: string;
}

interface Options {
  env: NodeJS.ProcessEnv;
  /** A temporary one, which the caller removes. */
  folder: string;
  timeout: number;
  signal: AbortSignal;
}

/** In characters. Only the last lines are ever shown, and a large suite can print megabytes. */
const MAX_OUTPUT = 20_000;
/** After so long with no output, the user is told what is being waited for. */
const SILENCE = 60_000;

export const lastLines = (output: string): string[] =>
  stripVTControlCharacters(output)
    .split('\n')
    .filter((line) => line.trim())
    .slice(-12);

/** Ends a process with all that it has started. */
function kill(pid: number): void {
  try {
    if (isWindows) spawn.sync('taskkill', ['/pid', `${pid}`, '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** Runs a test command with our preload in each of its Node processes. */
export function spawnCommand(words: readonly string[], { env, folder, timeout, signal }: Options): Promise<Ended> {
  signal.throwIfAborted();
  const [program, ...args] = words as [string];
  // In a group of their own, the workers can be ended too.
  const child = spawn(program, args, {
    env: withPreload(env, folder),
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: !isWindows,
  });
  let output = '';
  const silence = setTimeout(() => {
    // A command gets a timeout once it has exited by itself, or when the user sets one.
    const hint = timeout === Infinity ? ' If it is in watch mode, press Ctrl-C and use a command that exits.' : '';
    const waiting = `Still waiting for "${words.join(' ')}".${hint}`;
    console.error([waiting, ...lastLines(output).map((line) => `  ${line}`)].map(printable).join('\n'));
  }, SILENCE);
  for (const pipe of [child.stdout!, child.stderr!]) {
    pipe.setEncoding('utf8').on('data', (chunk: string) => {
      output = (output + chunk).slice(-MAX_OUTPUT);
      silence.refresh();
    });
  }

  return new Promise((done, fail) => {
    let reason: unknown;
    function stop(why: unknown): void {
      reason ??= why;
      kill(child.pid!);
    }
    const onAbort = (): void => stop(signal.reason);
    const tooLong = new Error(`The command did not end within ${Math.round(timeout / 1000)} s.`);
    const timer = Number.isFinite(timeout) ? setTimeout(stop, timeout, tooLong) : undefined;
    signal.addEventListener('abort', onAbort);
    child.on('error', (error) => (reason = cannotStart(program, error)));
    // A worker that outlives the runner would keep the pipes open.
    child.on('exit', () => isWindows || kill(child.pid!));
    child.on('close', (code) => {
      for (const one of [timer, silence]) clearTimeout(one);
      signal.removeEventListener('abort', onAbort);
      if (reason) fail(reason);
      else done({ code, output: stripVTControlCharacters(output) });
    });
  });
}
