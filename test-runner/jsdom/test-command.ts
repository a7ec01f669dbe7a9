import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { findResults, readTraces } from '../store/find-results';
import type { StoredTrace } from '../store/stored-trace';
import { LOADED, OUTPUT, SCHEDULE, SCHEDULES } from './schedules';

/** What one run of the command gave. */
interface Round {
  /** By test id. */
  traces: Map<string, StoredTrace>;
  code: number | null;
  /** The end of what it printed. */
  output: string;
  hasSetUp: boolean;
}

const MAX_OUTPUT = 20_000;

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The user's Jest or Vitest command. Each run is a new process, which writes its traces to a folder of its own. */
export class TestCommand {
  constructor(
    private readonly words: readonly string[],
    private readonly signal: AbortSignal,
  ) {}

  /** The command for a POSIX shell, with one test under a schedule. */
  replay(id: string, schedule: string): string {
    const [program, ...rest] = this.words as [string];
    // A package's program is on the path only under npm.
    const isLocal = !/[\\/]/.test(program) && existsSync(join('node_modules/.bin', program));
    return [
      `${SCHEDULE}=${quoted(`${id}=${schedule}`)}`,
      ...[...(isLocal ? ['npx'] : []), program, ...rest].map(quoted),
    ].join(' ');
  }

  /** The first run, which rejects with the reason if there is nothing to work on. */
  async first(timeout: number, env?: NodeJS.ProcessEnv): Promise<Round> {
    const round = await this.run({}, timeout, env);
    const { traces, hasSetUp, output, code } = round;
    if (traces.size > 0) return round;
    const name = this.words.join(' ');
    if (hasSetUp || /No tests? (files )?found/i.test(output))
      throw new Error(
        `"${name}" selects no test that loads React${code && hasSetUp ? `, and fails:\n${lastLines(output)}` : '.'}`,
      );
    if (/^\s*(Tests:|Test Files) /m.test(output) || code === 0) {
      throw new Error(
        `"${name}" ran without the addon's setup line, or with no document. Put 'storybook-addon-act-timeline/jest' ` +
          "first in setupFilesAfterEnv, or 'storybook-addon-act-timeline/vitest' first in setupFiles." +
          (code ? `\n${lastLines(output)}` : ''),
      );
    }
    throw new Error(`"${name}" could not start its tests:\n${lastLines(output)}`);
  }

  async run(schedules: Record<string, string>, timeout: number, env?: NodeJS.ProcessEnv): Promise<Round> {
    const folder = mkdtempSync(join(tmpdir(), 'act-timeline-'));
    try {
      const [file, results] = [join(folder, 'schedules'), join(folder, 'results')];
      writeFileSync(file, JSON.stringify(schedules));
      const outcome = await this.spawn({ ...env, [SCHEDULES]: file, [OUTPUT]: results }, timeout);
      const traces = [...readTraces(findResults([results]))].map(({ trace }) => [trace.story.id, trace] as const);
      return { ...outcome, traces: new Map(traces), hasSetUp: existsSync(file + LOADED) };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private spawn(added: NodeJS.ProcessEnv, timeout: number): Promise<Pick<Round, 'code' | 'output'>> {
    this.signal.throwIfAborted();
    const [program, ...args] = this.words as [string];
    const isWindows = process.platform === 'win32';
    const PATH = [resolve('node_modules/.bin'), process.env.PATH].join(delimiter);
    // With no terminal to read from, Vitest does not watch. In a group of their own, the workers can be ended too.
    const child = spawn(program, args, {
      env: { ...process.env, PATH, ...added },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: !isWindows,
      shell: isWindows,
    });
    let output = '';
    for (const pipe of [child.stdout, child.stderr])
      pipe.on('data', (chunk) => (output = (output + chunk).slice(-MAX_OUTPUT)));

    return new Promise((done, fail) => {
      let reason: unknown;
      function stop(why: unknown): void {
        reason ??= why;
        try {
          process.kill(isWindows ? child.pid! : -child.pid!, 'SIGKILL');
        } catch {
          // It has ended already.
        }
      }
      const onAbort = (): void => stop(this.signal.reason);
      const tooLong = new Error(`The command did not end within ${Math.round(timeout / 1000)} s. Is it in watch mode?`);
      const timer = Number.isFinite(timeout) ? setTimeout(stop, timeout, tooLong) : undefined;
      this.signal.addEventListener('abort', onAbort);
      child.on('error', ({ code }: NodeJS.ErrnoException) => {
        reason = new Error(`Could not start "${program}": ${code === 'ENOENT' ? 'there is no such program' : code}.`);
      });
      child.on('close', (code) => {
        clearTimeout(timer);
        this.signal.removeEventListener('abort', onAbort);
        if (reason) fail(reason);
        else done({ code, output: stripVTControlCharacters(output) });
      });
    });
  }
}

const lastLines = (output: string): string =>
  output
    .split('\n')
    .filter((line) => line.trim())
    .slice(-12)
    .join('\n');
