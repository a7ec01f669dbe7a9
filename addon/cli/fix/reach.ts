// An edit is only proven once all the code that it affects has been run.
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

/** The files whose tests or stories the candidates affect. */
export function filesToRun(goals: readonly Goal[], files: ProjectFiles): string[] {
  const reached = new Set<string>();
  let isAnywhere = false;
  for (const { trace, candidates } of goals) {
    for (const repair of candidates.filter(({ unsafeReason }) => !unsafeReason)) {
      for (const name of filesReached(repair, files)) reached.add(name);
      // The test ran code that it does not import, such as a setup file, so any other test may run that code too.
      const { title } = trace.story;
      isAnywhere ||= repair.files.some(({ name }) => name !== title && !files.importersOf(name).includes(title));
    }
  }
  if (goals.some(({ trace }) => !trace.runner)) return [...reached];
  return [...(isAnywhere ? files.scripts() : reached)].filter((name) => files.declaresTests(name));
}

const isIn = ({ file, callable: { loc } }: Body, source: Source | undefined): boolean =>
  source?.file === file.name && loc!.start.line <= source.line && source.line <= loc!.end.line;

/** Checks that the callers found in the source are the same as those that the recorded steps came from. */
function problemWithCallers({ helpers, callers }: Repair, steps: readonly Step[]): string | undefined {
  const notRun = callers.find((body) => !steps.some((step) => isIn(body, step.source) || isIn(body, step.calledFrom)));
  if (notRun)
    return `the edit would make a helper async, and its caller at ${notRun.file.name}:${notRun.callable.loc!.start.line} did not run`;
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
 * Removes the candidates that cannot be proven. `traces` are all the runs that could be made, and `hasRun` says whether
 * a test file was among them.
 */
export function dropUnprovable(
  goals: readonly Goal[],
  traces: Iterable<Trace>,
  hasRun: ((file: string) => boolean) | undefined,
  files: ProjectFiles,
): void {
  const steps = [...traces].flatMap(({ events }) => events.filter((event) => event.kind === 'step'));
  function reasonToReject(repair: Repair): string | undefined {
    const missed = hasRun && filesReached(repair, files).find((name) => !hasRun(name) && files.declaresTests(name));
    return (
      repair.unsafeReason ??
      (repair.changesSignature ? problemWithCallers(repair, steps) : undefined) ??
      (missed && `the edit would also affect ${missed}, which this command cannot run`)
    );
  }
  for (const goal of goals) {
    goal.candidates = goal.candidates.filter((repair) => {
      const whyRejected = reasonToReject(repair);
      goal.whyRejected ??= whyRejected;
      return !whyRejected;
    });
  }
}
