import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ORDERS, type RunOverrides } from '../../hosts/preload/protocol';
import { OUTPUT } from '../../store/layout';
import { KnownTests } from './known-tests';
import { forOneFile } from './one-file';
import { readCommandRun, type CommandRun } from './command-run';
import { SCHEDULE, SCHEDULES } from '../../hosts/runners/schedules';
import { ownCommand } from '../own-command';
import { ADD_THE_LINE, quoted, setupFileIn } from './environment';
import { lastLines, spawnCommand } from './spawn-command';

interface RunOptions extends Partial<RunOverrides> {
  /** By the tests' keys. */
  schedules?: Record<string, string>;
  timeout: number;
  env?: NodeJS.ProcessEnv;
}

/** The user's Jest or Vitest command. Each run is a new process, which writes its traces to a folder of its own. */
export class TestCommand {
  readonly name: string;
  private readonly known = new KnownTests(process.cwd());
  private lacksSetupLine = false;

  constructor(
    private readonly words: readonly string[],
    private readonly signal: AbortSignal,
  ) {
    this.name = words.join(' ');
  }

  /** The command for a POSIX shell, with one test under a schedule. `file` is the test's, as its runner names it. */
  replay(key: string, schedule: string, file: string): string {
    const [program, ...rest] = forOneFile(this.words, file) as [string];
    // A package's program is on the path only under npm.
    const isLocal = !/[\\/]/.test(program) && existsSync(join('node_modules/.bin', program));
    return [
      `${SCHEDULE}=${quoted(`${this.known.idOf(key)}=${schedule}`)}`,
      ...(this.lacksSetupLine ? [`${ownCommand()} run --`] : isLocal ? ['npx'] : []),
      ...[program, ...rest].map(quoted),
    ].join(' ');
  }

  /** The first run, which rejects with the reason if there is nothing to work on. */
  async first(options: RunOptions): Promise<CommandRun> {
    const { name } = this;
    const round = await this.run(options);
    const { traces, logs, problems, output, code } = round;
    if (traces.size > 0) return round;
    const ending = lastLines(output).join('\n');
    if (logs.length > 0 && problems.length > 0)
      throw new Error(problems.map((problem) => `${problem.name}: ${problem.text}`).join('\n'));
    if (logs.length > 0 || /No tests? (files )?found/i.test(output))
      throw new Error(
        `"${name}" selects no test that loads React${code && logs.length ? `, and fails:\n${ending}` : '.'}`,
      );
    if (/^\s*(Tests:|Test Files) /m.test(output) || code === 0)
      throw new Error(`"${name}" ran without the recorder. ${ADD_THE_LINE}${code ? `\n${ending}` : ''}`);
    throw new Error(`"${name}" could not start its tests:\n${ending}`);
  }

  async run({ schedules = {}, copies = {}, files, allTests, timeout, env: added }: RunOptions): Promise<CommandRun> {
    const folder = mkdtempSync(join(tmpdir(), 'act-timeline-'));
    try {
      const env = {
        [SCHEDULES]: join(folder, 'schedules'),
        [ORDERS]: join(folder, 'orders'),
        [OUTPUT]: join(folder, 'results'),
      };
      writeFileSync(env[SCHEDULES], JSON.stringify(this.known.addressed(schedules)));
      writeFileSync(env[ORDERS], JSON.stringify({ copies, files, allTests } satisfies RunOverrides));
      const ended = await spawnCommand(this.words, { env: { ...added, ...env }, folder, timeout, signal: this.signal });
      this.lacksSetupLine ||= setupFileIn(folder) === 'added';
      return readCommandRun(env[OUTPUT], this.known, this.name, ended);
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}
