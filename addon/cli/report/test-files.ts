import { groupBy } from '../../diagnose/analysis/trace-index';
import { problemOf, whyStopped, type FileProblem } from '../../store/file-problems';
import type { PlacedFile } from '../../store/read-run';
import { moveOf } from '../../store/rebase';
import type { Run } from '../../store/stored-trace';

/** What went wrong with the test files, by their paths from `here`. */
export const fileProblems = (logs: readonly PlacedFile[], here: string): FileProblem[] =>
  logs.flatMap((log) => problemOf({ ...log, title: moveOf(log.folder, here)(log.title) }) ?? []);

/** A run of tests that may not have reached all of its files. */
interface Stopped {
  run: Run;
  why: string;
}

export const stoppedRuns = (logs: readonly PlacedFile[]): Stopped[] =>
  [...groupBy(logs, ({ run }) => run.id).values()].flatMap((files) => {
    const why = whyStopped(files);
    return why ? { run: files[0].run, why } : [];
  });

export const stoppedNotes = (stopped: readonly Stopped[]): string[] => [
  ...new Set(stopped.map(({ why }) => `Some test files may not have run: ${why}.`)),
];

/** Why a result of this run may be out of date: a later one was to replace it, and may not have got that far. */
export function whyOutdated(run: Run | undefined, stopped: readonly Stopped[]): string | undefined {
  const isLater = ({ id, runner, folder, shard, startedAt }: Run): boolean =>
    id !== run!.id &&
    startedAt > run!.startedAt &&
    runner === run!.runner &&
    folder === (run!.folder ?? folder) &&
    (!shard || !run!.shard || shard.index === run!.shard.index);
  const later = run && stopped.find((one) => isLater(one.run));
  return later && `This is the result of an earlier run. A later one did not reach this test: ${later.why}.`;
}
