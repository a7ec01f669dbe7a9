import { constants } from 'node:os';
import spawn from 'cross-spawn';
import { SIGNALS } from '../interruptible';
import { cannotStart } from '../user-command/environment';

/**
 * Runs a command on our own terminal, so that it shows its progress as usual. Resolves to its exit code, as a shell
 * would give it. With `isJson`, its standard output goes to standard error.
 */
export function runInTerminal(words: readonly string[], env: NodeJS.ProcessEnv, isJson: boolean): Promise<number> {
  const [program, ...args] = words as [string];
  const child = spawn(program, args, { env, stdio: ['inherit', isJson ? process.stderr.fd : 'inherit', 'inherit'] });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  return new Promise<number>((done, fail) => {
    child.on('error', (error) => fail(cannotStart(program, error)));
    child.on('exit', (code, signal) => done(code ?? 128 + constants.signals[signal!]));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, forward)));
}
