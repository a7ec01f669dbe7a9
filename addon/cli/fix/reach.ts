// An edit is only proven if all the code that it bears on has been run.
import type { Repair } from '../../fix/edits';
import type { Goal } from '../../fix/proof';
import type { EventOf, Source } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import type { ProjectFiles } from './project-files';

type Step = EventOf<'step'>;
type Body = Repair['callers'][number];

/** The files that a repair edits, and those that import them. */
export const filesReached = (repair: Repair, files: ProjectFiles): string[] => [
  ...new Set([
    ...repair.files.flatMap(({ name }) => [name, ...files.importersOf(name)]),
    ...repair.callers.map(({ file }) => file.name),
  ]),
];

/** The files whose tests or stories the candidates bear on. */
export function filesToRun(goals: readonly Goal[], files: ProjectFiles): string[] {
  const reached = new Set<string>();
  let isAnywhere = false;
  for (const { trace, candidates } of goals) {
    for (const repair of candidates.filter(({ doubt }) => !doubt)) {
      for (const name of filesReached(repair, files)) reached.add(name);
      // The test has run code that it does not import, such as a setup file's. So may any other.
      const { title } = trace.story;
      isAnywhere ||= repair.files.some(({ name }) => name !== title && !files.importersOf(name).includes(title));
    }
  }
  if (goals.some(({ trace }) => !trace.runner)) return [...reached];
  return [...(isAnywhere ? files.scripts() : reached)].filter((name) => files.declaresTests(name));
}

const isIn = ({ file, callable: { loc } }: Body, source: Source | undefined): boolean =>
  source?.file === file.name && loc!.start.line <= source.line && source.line <= loc!.end.line;

/** Compares the callers that the source shows with those that these steps had. */
function objectionToCallers({ helpers, callers }: Repair, steps: readonly Step[]): string | undefined {
  const idle = callers.find((body) => !steps.some((step) => isIn(body, step.source) || isIn(body, step.calledFrom)));
  if (idle)
    return `the edit would make a helper async, and its caller at ${idle.file.name}:${idle.callable.loc!.start.line} did not run`;
  const { calledFrom: unknown } =
    steps.find(
      ({ source, calledFrom }) =>
        calledFrom &&
        helpers.some((body) => isIn(body, source)) &&
        ![...helpers, ...callers].some((body) => isIn(body, calledFrom)),
    ) ?? {};
  return (
    unknown &&
    `the edit would make a helper async, and ${unknown.file}:${unknown.line} calls it indirectly, so no await can be added there`
  );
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
  const steps = [...traces].flatMap(({ events }) => events.filter((event) => event.kind === 'step'));
  function objectionTo(repair: Repair): string | undefined {
    const missed = hasRun && filesReached(repair, files).find((name) => !hasRun(name) && files.declaresTests(name));
    return (
      repair.doubt ??
      (repair.changesSignature ? objectionToCallers(repair, steps) : undefined) ??
      (missed && `the edit would also affect ${missed}, which this command cannot run`)
    );
  }
  for (const goal of goals) {
    goal.candidates = goal.candidates.filter((repair) => {
      const objection = objectionTo(repair);
      goal.objection ??= objection;
      return !objection;
    });
  }
}
