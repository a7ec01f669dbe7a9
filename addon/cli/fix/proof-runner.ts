// Connects the proof to the user's command or Storybook, and to the project's files.
import { printable } from '../../diagnose/format';
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { Candidate } from '../../fix/candidates';
import { passesThrough, type Rejection } from '../../fix/goal';
import { inOriginalLines, lineMapOf } from '../../fix/line-map';
import { testLines } from '../../fix/place';
import type { Runner } from '../../fix/proof';
import type { Trace } from '../../trace/trace';
import { counted } from '../../ui/report/wording';
import type { ProjectFiles } from './project-files';
import { Reach } from './reach';
import type { StaticChecks } from './static-checks';
import type { PlainRun, TestRuns } from './test-runs';

/** The files beyond these are only counted, so that progress stays short. */
const MAX_LISTED = 8;

export class ProofRunner implements Runner {
  readonly before: Map<string, Trace>;
  private readonly reach: Reach;
  private readonly tried = new Set<string>();
  private count = 0;

  constructor(
    private readonly runs: TestRuns,
    plain: PlainRun,
    private readonly files: ProjectFiles,
    private readonly checks: StaticChecks,
    private readonly say: (text: string) => void,
  ) {
    this.before = new Map([...plain.traces, ...(plain.wholes ?? [])]);
    const tests = [...plain.traces.values()].map((trace) => ({
      file: runs.fileOf(trace),
      usedFiles: new Set(testLines(trace).map(({ file }) => file)),
    }));
    this.reach = new Reach(files, tests);
  }

  unitOf = (test: Trace): string | undefined => (this.runs.runsSingly ? test.story.id : this.runs.fileOf(test));

  reaches(edit: Candidate, test: Trace): boolean {
    const repair = edit.repair()!;
    if (!this.reach.of(repair).has(this.runs.fileOf(test)!)) return false;
    return !this.runs.runsSingly || repair.changesSignature || edit.isOptional || passesThrough(test, edit);
  }

  async check(edits: readonly Candidate[]): Promise<Rejection[]> {
    const rejecting = (whyOf: (edit: Candidate) => string | undefined): Rejection[] =>
      edits.flatMap((candidate) => {
        const why = this.tried.has(candidate.key) ? undefined : whyOf(candidate);
        return why ? { candidate, why } : [];
      });
    const unsafe = rejecting((edit) => edit.repair()!.unsafeReason);
    if (unsafe.length > 0) return unsafe;
    const objections = await this.checks.rejections(edits);
    if (objections.length > 0) return objections;
    const reached = new Set(edits.flatMap((edit) => [...this.reach.of(edit.repair()!)]));
    const added = await this.runs.addFiles(
      [...reached].filter((name) => this.runs.runsSingly || this.files.declaresTests(name)),
    );
    for (const [id, trace] of added) if (!this.before.has(id)) this.before.set(id, trace);
    return rejecting((edit) => this.reach.whyUnprovable(edit.repair()!, this.before.values(), this.runs.hasRun));
  }

  async run(
    edits: readonly Candidate[],
    units: ReadonlySet<string>,
    schedules: Record<string, string>,
  ): Promise<Map<string, Trace>> {
    this.report(edits, units);
    const texts = [...(await this.checks.textsOf(edits))];
    const byPath = new Map(texts.map(([{ name }, text]) => [this.files.pathOf(name), text]));
    const maps = new Map(texts.map(([file, text]) => [file.name, lineMapOf(file.text, text)]));
    const traces = await this.runs.edited(byPath, schedules, units);
    return new Map([...traces].map(([id, trace]) => [id, inOriginalLines(trace, maps)]));
  }

  private report(edits: readonly Candidate[], units: ReadonlySet<string>): void {
    const fresh = edits.filter(({ key }) => !this.tried.has(key));
    for (const { key } of fresh) this.tried.add(key);
    const where = this.runs.runsSingly ? counted(units.size, 'story', 'stories') : counted(units.size, 'file');
    const purpose =
      edits.length === 0
        ? `checking whether what failed in ${where} also fails without the edits`
        : fresh.length > 0
          ? `trying ${counted(fresh.length, 'edit')} on ${where}`
          : `checking the edits that are left on ${where}`;
    const lines = [...groupBy(fresh, ({ file }) => file.name)].map(([name, own]) => {
      const kinds = [...groupBy(own, ({ summary }) => summary)].map(([summary, same]) =>
        same.length > 1
          ? `${summary} (${same.length} times)`
          : `${summary} at line ${same[0].statement.loc!.start.line}`,
      );
      return `  ${name}: ${kinds.join(', ')}`;
    });
    const more = lines.length > MAX_LISTED ? [`  and ${counted(lines.length - MAX_LISTED, 'more file')}`] : [];
    this.say([`Run ${++this.count}: ${purpose}`, ...lines.slice(0, MAX_LISTED), ...more].map(printable).join('\n'));
  }
}
