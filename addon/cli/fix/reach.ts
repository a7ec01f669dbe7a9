// An edit is only proven once all the code that it affects has been run.
import type { Repair } from '../../fix/edits';
import type { EventOf, Source } from '../../trace/events';
import { callChain } from '../../trace/code';
import type { Trace } from '../../trace/trace';
import type { ProjectFiles } from './project-files';

type Step = EventOf<'step'>;
type Body = Repair['callers'][number];

/** Tells which of the project's files a repair affects. */
export class Reach {
  private readonly known = new Map<Repair, Set<string>>();

  /** `tests` has, for each selected test, the file that declares it and the files that its steps came from. */
  constructor(
    private readonly files: ProjectFiles,
    private readonly tests: readonly { file: string | undefined; usedFiles: ReadonlySet<string> }[],
  ) {}

  /** The files that a repair edits, and those that import them. */
  of(repair: Repair): Set<string> {
    if (!this.known.has(repair)) this.known.set(repair, this.find(repair));
    return this.known.get(repair)!;
  }

  /** Why a repair cannot be proven. `traces` are all the runs that could be made. */
  whyUnprovable(repair: Repair, traces: Iterable<Trace>, hasRun?: (file: string) => boolean): string | undefined {
    const imported = repair.files.flatMap(({ name }) => [name, ...this.files.importersOf(name)]);
    const missed = hasRun && imported.find((name) => !hasRun(name) && this.files.declaresTests(name));
    const steps = (): Step[] => [...traces].flatMap(({ events }) => events.filter((event) => event.kind === 'step'));
    return (
      (repair.changesSignature ? problemWithCallers(repair, steps()) : undefined) ??
      (missed && `the edit would also affect ${missed}, which this command cannot run`)
    );
  }

  private find(repair: Repair): Set<string> {
    const { files } = this;
    const reached = new Set([
      ...repair.files.flatMap(({ name }) => [name, ...files.importersOf(name)]),
      ...repair.callers.map(({ file }) => file.name),
    ]);
    // A test ran code that it does not import, such as a setup file, so any other test may run that code too.
    const isAnywhere = this.tests.some(
      ({ file, usedFiles }) => file && !reached.has(file) && repair.files.some(({ name }) => usedFiles.has(name)),
    );
    return isAnywhere ? new Set([...reached, ...files.scripts()]) : reached;
  }
}

const isIn = ({ file, callable: { loc } }: Body, source: Source | undefined): boolean =>
  source?.file === file.name && loc!.start.line <= source.line && source.line <= loc!.end.line;

/** Checks that the callers found in the source are the same as those that the recorded steps came from. */
function problemWithCallers({ helpers, callers }: Repair, steps: readonly Step[]): string | undefined {
  const chains = steps.map(callChain);
  const notRun = callers.find((body) => !chains.some((chain) => chain.some((source) => isIn(body, source))));
  if (notRun)
    return `the edit would make a helper async, and its caller at ${notRun.file.name}:${notRun.callable.loc!.start.line} did not run`;
  const [unknown] =
    chains.find(
      ([outermost, ...inner]) =>
        inner.some((source) => helpers.some((body) => isIn(body, source))) &&
        ![...helpers, ...callers].some((body) => isIn(body, outermost)),
    ) ?? [];
  return (
    unknown &&
    `the edit would make a helper async, and ${unknown.file}:${unknown.line} calls it indirectly, so no await can be added there`
  );
}
