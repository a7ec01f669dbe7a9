import { resolve } from 'node:path';
import type { Trace } from '../../trace/trace';
import type { CommandRun } from '../user-command/command-run';
import { LOOK } from '../../hosts/runners/schedules';
import { TestCommand } from '../user-command/test-command';
import { fileName } from '../../ui/report/wording';
import { emptyTrace } from '../../store/file-problems';
import { moveOf } from '../../store/rebase';
import { withCopies, type TestRuns } from './test-runs';

const pathsOf = ({ logs }: CommandRun): string[] => logs.map(({ folder, title }) => resolve(folder, title));

/** The tests' results, and one for each file and for the command, since an edit can also break what is outside a test. */
function resultsOf(round: CommandRun, command: string): Map<string, Trace> {
  const files = round.logs.map(({ folder, title, visit: { project } }) => {
    const file = moveOf(folder, process.cwd())(title);
    return { title: file, name: fileName({ title: file, project }) };
  });
  const wholes = [...files, { title: '', name: command }].map(({ title, name }): [string, Trace] => {
    const problem = round.problems.find((one) => one.name === name);
    return [name, emptyTrace({ id: name, title, name }, undefined, problem?.text)];
  });
  return new Map([...round.traces, ...round.untraced, ...wholes]);
}

/** The runs of a Jest or Vitest command. */
export function commandRuns(words: string[], signal: AbortSignal, say: (text: string) => void): TestRuns {
  const command = new TestCommand(words, signal);
  let latest: CommandRun;
  let files: string[] | undefined;
  let timeout = Infinity;

  async function timed(run: Promise<CommandRun>): Promise<CommandRun> {
    const began = performance.now();
    latest = await run;
    timeout = 120_000 + 10 * (performance.now() - began);
    return latest;
  }

  return {
    async plain() {
      const { traces, untraced, problems } = await timed(command.first({ timeout, env: { [LOOK]: '1' } }));
      return { traces: new Map([...traces, ...untraced]), problems };
    },
    async addFiles(wanted) {
      const selected = pathsOf(latest);
      const all = [...new Set([...selected, ...wanted.map((name) => resolve(name))])];
      const isPartial = latest.logs.some(
        (log) => log.isFiltered && wanted.includes(moveOf(log.folder, process.cwd())(log.title)),
      );
      if (all.length > new Set(selected).size || isPartial) {
        say('Running the other tests that use the code to be edited');
        await timed(command.run({ timeout: Infinity, files: (files = all) }));
      }
      return resultsOf(latest, command.name);
    },
    hasRun: (file) => pathsOf(latest).includes(resolve(file)),
    edited: (texts, schedules) =>
      withCopies(texts, async (_, copies) =>
        resultsOf(await command.run({ schedules, copies, files, timeout }), command.name),
      ),
    close: async () => {},
  };
}
