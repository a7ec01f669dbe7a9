// An edit is only proven if all the code that it bears on has been run.
import type { Repair } from '../../addon/fix/edits';
import type { Goal } from '../../addon/fix/proof';
import type { Trace } from '../../addon/trace/trace';
import type { ProjectFiles } from './project-files';

/** The files that a repair edits, and those that import them. */
export const filesReached = (repair: Repair, files: ProjectFiles): string[] => [
  ...new Set([
    ...repair.files.flatMap(({ name }) => [name, ...files.importersOf(name)]),
    ...repair.callers.map(({ file }) => file.name),
  ]),
];

/** The lines at which these runs took a step, by file. */
function linesRun(traces: Iterable<Trace>): Map<string, Set<number>> {
  const lines = new Map<string, Set<number>>();
  for (const { events } of traces) {
    for (const source of events.flatMap((event) => (event.kind === 'step' ? [event.source, event.calledFrom] : [])))
      if (source) lines.set(source.file, (lines.get(source.file) ?? new Set()).add(source.line));
  }
  return lines;
}

/**
 * Takes away the candidates that cannot be proven. `traces` are all that could be run, and `hasRun` tells of a file of
 * tests whether it is among those.
 */
export function dropUnprovable(
  goals: readonly Goal[],
  traces: Iterable<Trace>,
  hasRun: ((file: string) => boolean) | undefined,
  files: ProjectFiles,
): void {
  const lines = linesRun(traces);
  function objectionTo(repair: Repair): string | undefined {
    if (repair.doubt) return repair.doubt;
    const idle = repair.callers.find(({ file, callable: { loc } }) =>
      [...(lines.get(file.name) ?? [])].every((line) => line < loc!.start.line || line > loc!.end.line),
    );
    if (idle)
      return `it makes a helper async, whose caller at ${idle.file.name}:${idle.callable.loc!.start.line} did not run`;
    const missed = hasRun && filesReached(repair, files).find((name) => !hasRun(name) && files.declaresTests(name));
    return missed && `it bears on ${missed}, which the command cannot run`;
  }
  for (const goal of goals) {
    goal.candidates = goal.candidates.filter((repair) => {
      const objection = objectionTo(repair);
      goal.objection ??= objection;
      return !objection;
    });
  }
}
