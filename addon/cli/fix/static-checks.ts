// An edit must not give the project's own linter or compiler anything new to report.
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { Candidate } from '../../fix/candidates';
import { applyRepairs } from '../../fix/edits';
import type { Rejection } from '../../fix/goal';
import { lineMapOf } from '../../fix/line-map';
import type { SourceFile } from '../../fix/source-file';
import { newMessages, withFixes, type Message } from './lint-messages';
import type { Format } from './prettier';

export interface Checker {
  name: string;
  /** It knows types, so one file's messages depend on other files, and a missing type is reported at every use. */
  isCompiler?: boolean;
  /** `others` are the texts of the other edited files, by path. */
  check(path: string, text: string, others: ReadonlyMap<string, string>): Promise<Message[]>;
  /** Applies the automatic fixes of the rules that the file followed before the edit. */
  fix?(path: string, text: string, brokenBefore: ReadonlySet<string>): Promise<string>;
}

/** A message that the unedited file does not have, at its line in that file. */
type Objection = Message & { checker: string; file: SourceFile };

/** Keeps a result for as long as its inputs are the same. */
function cached<Value>(cache: Map<string, Promise<Value>>, key: string[], make: () => Promise<Value>): Promise<Value> {
  const joined = key.join('\0');
  if (!cache.has(joined)) cache.set(joined, make());
  return cache.get(joined)!;
}

export class StaticChecks {
  /** Why a checker could not be used, by its name. */
  readonly failures = new Map<string, string>();
  private readonly formatted = new Map<string, Promise<string>>();
  private readonly messages = new Map<string, Promise<Message[]>>();

  constructor(
    private readonly checkers: readonly Checker[],
    private readonly format: Format,
    private readonly pathOf: (name: string) => string,
  ) {}

  /** The new text of each file that these edits change, formatted as the project would. */
  async textsOf(edits: readonly Candidate[]): Promise<Map<SourceFile, string>> {
    const texts = [...applyRepairs(edits.map((edit) => edit.repair()!))].sort(([a], [b]) =>
      a.name.localeCompare(b.name),
    );
    const result = new Map<SourceFile, string>();
    for (const [file, text] of texts)
      result.set(file, await cached(this.formatted, [file.name, text], () => this.tidy(file, text)));
    return result;
  }

  /** The edits that a checker objects to. */
  async rejections(edits: readonly Candidate[]): Promise<Rejection[]> {
    const rejections: Rejection[] = [];
    const reject = (candidate: Candidate, { checker, rule, message }: Objection): void =>
      void rejections.push({ candidate, why: `${checker} reports ${rule} for the edit`, error: message });
    for (const [file, objections] of groupBy(await this.objectionsTo(await this.textsOf(edits)), (one) => one.file)) {
      const own = edits.filter((edit) => edit.repair()!.files.includes(file));
      const found = rejections.length;
      for (const edit of own) {
        const lines = [edit.statement.loc!.start.line, edit.statement.loc!.end.line] as const;
        const objection = edit.file === file && objections.find(({ line }) => lines[0] <= line && line <= lines[1]);
        if (objection) reject(edit, objection);
      }
      if (rejections.length > found) continue;
      // The messages are on other lines, such as an import, so we check the edits one by one.
      for (const edit of own) {
        const [objection] = await this.objectionsTo(await this.textsOf([edit]));
        if (objection) reject(edit, objection);
      }
      if (rejections.length === found) reject(own.at(-1)!, objections[0]);
    }
    return rejections;
  }

  /** An edited text, formatted as the project would. */
  async tidy(file: SourceFile, edited: string): Promise<string> {
    const path = this.pathOf(file.name);
    let text = await this.format(path, file.text, edited);
    for (const checker of this.checkers.filter(({ fix }) => fix)) {
      const before = await this.ask(checker, file, file.text);
      const broken = new Set(before.map(({ rule }) => rule));
      if ((await this.ask(checker, file, text)).some(({ rule }) => !broken.has(rule)))
        text = await this.format(path, file.text, await checker.fix!(path, text, broken));
      // Where the file breaks a rule already, only what the edit has added is fixed.
      text = withFixes(text, newMessages(before, await this.ask(checker, file, text), lineMapOf(file.text, text)));
    }
    return text;
  }

  /** What the checkers report for these new texts, and did not for the old ones. */
  async objectionsTo(texts: ReadonlyMap<SourceFile, string>): Promise<Objection[]> {
    // A file's types can depend on an edited helper, and never on another file of tests.
    const helpers = [...texts].filter(([file]) => !file.declaresTests);
    const objections: Objection[] = [];
    for (const checker of this.checkers) {
      const others = new Map(checker.isCompiler ? helpers.map(([{ name }, text]) => [this.pathOf(name), text]) : []);
      for (const [file, text] of texts) {
        const after = await this.ask(checker, file, text, others);
        if (after.length === 0) continue;
        const before = await this.ask(checker, file, file.text);
        const originalLine = lineMapOf(file.text, text);
        const isOld = ({ rule, message }: Message): boolean =>
          checker.isCompiler === true && before.some((one) => one.rule === rule && one.message === message);
        for (const one of newMessages(before, after, originalLine))
          if (!isOld(one)) objections.push({ ...one, line: originalLine(one.line).line, checker: checker.name, file });
      }
    }
    return objections;
  }

  private ask(
    checker: Checker,
    file: SourceFile,
    text: string,
    others = new Map<string, string>(),
  ): Promise<Message[]> {
    return cached(this.messages, [checker.name, file.name, text, ...others.values()], async () => {
      if (this.failures.has(checker.name)) return [];
      return checker.check(this.pathOf(file.name), text, others).catch((error: unknown) => {
        this.failures.set(
          checker.name,
          String(error instanceof Error ? error.message : error)
            .trim()
            .split('\n')[0]!,
        );
        return [];
      });
    });
  }
}
