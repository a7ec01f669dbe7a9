import { resolve } from 'node:path';
import type { Trace } from '../../trace/trace';
import type { CommandRun } from '../user-command/command-run';
import { LOOK } from '../../hosts/runners/schedules';
import { TestCommand } from '../user-command/test-command';
import { counted, fileName } from '../../ui/report/wording';
import { emptyTrace } from '../../store/file-problems';
import { moveOf } from '../../store/rebase';
import { withCopies, type TestRuns } from './test-runs';

const pathsOf = ({ logs }: CommandRun): string[] => logs.map(({ folder, title }) => resolve(folder, title));

/** The number of failures in each file that has any, by its absolute path. */
function failuresOf({ logs }: CommandRun): Map<string, number> {
  const counts = new Map<string, number>();
  for (const log of logs) {
    const path = resolve(log.folder, log.title);
    // A test that fails for its findings does so either way.
    const count = log.errors.length + (log.tests ?? []).filter(({ status }) => status === 'failed').length;
    if (count > 0) counts.set(path, (counts.get(path) ?? 0) + count);
  }
  return counts;
}

/**
 * One result for each file, and one for the command. A file that has failed without edits gets a second result, which
 * fails only for another error. `known` has the lines of those files' errors, and learns them from each file's first run.
 */
function wholesOf(run: CommandRun, command: string, known: Map<string, string[]>): Map<string, Trace> {
  const files = run.logs.map(({ folder, title, visit: { project } }) => {
    const file = moveOf(folder, process.cwd())(title);
    return { title: file, name: fileName({ title: file, project }) };
  });
  const results = [...files, { title: '', name: command }].flatMap(({ title, name }) => {
    const text = run.problems.find((one) => one.name === name)?.text;
    const lines = text?.split('\n') ?? [];
    if (!known.has(name)) known.set(name, lines);
    const whole = emptyTrace({ id: name, title, name }, undefined, text);
    if (!title || known.get(name)!.length === 0) return whole;
    const fresh = lines.filter((line) => !known.get(name)!.includes(line)).join('\n');
    return [whole, emptyTrace({ id: `${name} errors`, title, name }, undefined, fresh || undefined)];
  });
  return new Map(results.map((trace) => [trace.story.id, trace]));
}

/** The runs of a Jest or Vitest command. */
export function commandRuns(words: string[], signal: AbortSignal, say: (text: string) => void): TestRuns {
  const command = new TestCommand(words, signal);
  const env = { [LOOK]: '[]' };
  /** The files that run without the wait after each test. */
  const withoutWait: string[] = [];
  const knownErrors = new Map<string, string[]>();
  /** By absolute path: the files that have run, and those of which the command selects only some tests. */
  const [ran, partial, asked] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let allTests = false;
  let timeout = 120_000;

  async function timed(start: () => Promise<CommandRun>): Promise<CommandRun> {
    const began = performance.now();
    const run = await start();
    timeout += 10 * (performance.now() - began);
    for (const path of pathsOf(run)) ran.add(path);
    return run;
  }

  /**
   * Waiting after a test can break it, and a test that fails before any edit would hide what an edit breaks. So the
   * files with a failure run again without that wait, and go on without it if that helps.
   */
  async function baseline(start: () => Promise<CommandRun>): Promise<CommandRun> {
    const run = await timed(start);
    const failures = failuresOf(run);
    const isWhole = run.problems.some(({ name }) => name === command.name);
    const files = [...new Set(pathsOf(run))].filter((path) => isWhole || failures.has(path));
    if (files.length === 0) return run;
    const again = await command.run({ timeout, files, allTests, env: { [LOOK]: JSON.stringify(files) } });
    const left = failuresOf(again);
    const isCured = isWhole && again.problems.length === 0;
    const better = files.filter((path) => isCured || (left.get(path) ?? 0) < (failures.get(path) ?? 0));
    if (better.length === 0) return run;
    withoutWait.push(...better);
    env[LOOK] = JSON.stringify(withoutWait);
    return timed(start);
  }

  const resultsOf = (run: CommandRun): Map<string, Trace> =>
    new Map([...run.traces, ...run.untraced, ...wholesOf(run, command.name, knownErrors)]);

  return {
    async plain() {
      const run = await baseline(() => command.first({ timeout: Infinity, env }));
      for (const { folder, title, isFiltered } of run.logs) if (isFiltered) partial.add(resolve(folder, title));
      const { traces, untraced, problems } = run;
      return { traces: new Map([...traces, ...untraced]), problems, wholes: wholesOf(run, command.name, knownErrors) };
    },
    async addFiles(wanted) {
      const files = wanted
        .map((name) => resolve(name))
        .filter((path) => !asked.has(path) && (partial.has(path) || !ran.has(path)));
      if (files.length === 0) return new Map();
      say(`Running the other tests that use the code to be edited, in ${counted(files.length, 'file')}`);
      for (const path of files) asked.add(path);
      allTests = true;
      const results = resultsOf(await baseline(() => command.run({ timeout: Infinity, files, allTests, env })));
      results.delete(command.name);
      return results;
    },
    hasRun: (file) => ran.has(resolve(file)),
    fileOf: ({ story }) => story.title || undefined,
    runsSingly: false,
    edited: (texts, schedules, units) =>
      withCopies(texts, async (_, copies) => {
        const files = [...units].map((name) => resolve(name));
        return resultsOf(await command.run({ schedules, copies, files, allTests, timeout, env }));
      }),
    close: async () => {},
  };
}
