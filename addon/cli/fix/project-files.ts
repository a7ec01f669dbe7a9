import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { User } from '../../fix/callers';
import type { Project } from '../../fix/place';
import { SourceFile } from '../../fix/source-file';
import { decode } from '../../trace/decode';
import { reasonOf } from '../../store/find-results';
import { repositoryOf, slashed } from '../../store/folders';
import { ImportGraph, MAX_SOURCE_BYTES, textOf, type Importer } from './import-graph';

/** In a comment near the top. */
const GENERATED = /^\s*(?:\/\/|\/?\*).*(?:@generated|do not edit|auto-?generated)/im;

const TESTING_TOOL = /['"](?:@testing-library\/|@?storybook\/test|vitest['"]|@jest\/|react-dom\/test-utils)/;

/** The files of tests and stories, each read once. It never writes unless told to. */
export class ProjectFiles implements Project {
  /** Why a file that needs an edit cannot have one, by its name. */
  readonly skipped = new Map<string, string>();
  private readonly reasons = new Map<string, string>();
  private allTexts?: Map<string, string>;
  private readonly opened = new Map<string, SourceFile | undefined>();
  private readonly withTests = new Map<string, boolean>();
  private imports?: ImportGraph;

  constructor(private readonly project: string) {}

  /** With its links resolved, as a test runner reads it. */
  pathOf = (name: string): string => realpathSync(resolve(this.project, name));

  open = (name: string): SourceFile | undefined => {
    const file = this.opening(name);
    if (!file) this.skipped.set(name, this.reasons.get(name)!);
    return file;
  };

  usersOf = ({ name }: SourceFile, word?: string): User[] =>
    this.importers(name, word).map((one) => ({ ...one, file: this.open(one.name) }));

  resolve({ name }: SourceFile, specifier: string): SourceFile[] {
    const paths = this.graph().targetsOf(specifier, this.pathOf(name)) ?? [];
    return paths.flatMap((path) => this.opening(this.nameOf(path)) ?? []);
  }

  /** True if the file uses a testing tool itself, or if every file that imports it does or only passes it on. */
  isTestCode({ name, text }: SourceFile): boolean {
    const read = (other: string): string => this.texts().get(other) ?? '';
    const isBarrel = (other: string): boolean => !/^\s*import\b|\brequire\(/m.test(read(other));
    return (
      TESTING_TOOL.test(text) ||
      this.importersOf(name).every(
        (other) => TESTING_TOOL.test(read(other)) || this.declaresTests(other) || isBarrel(other),
      )
    );
  }

  texts(): Map<string, string> {
    const { scripts, dataFiles } = this.graph();
    return (this.allTexts ??= new Map([...scripts, ...dataFiles].map((path) => [this.nameOf(path), textOf(path)])));
  }

  /** The files of the repository that import this one, itself or through others. */
  importersOf(name: string): string[] {
    return this.importers(name).map((one) => one.name);
  }

  /** All scripts in the project's folder. */
  scripts(): string[] {
    return this.graph()
      .scripts.map(this.nameOf)
      .filter((name) => !name.startsWith('../'));
  }

  /** Whether a file has tests or `describe` blocks, and not only helpers. */
  declaresTests(name: string): boolean {
    if (!this.withTests.has(name)) {
      try {
        const file = this.opened.get(name) ?? new SourceFile(name, decode(readFileSync(this.pathOf(name))));
        this.withTests.set(name, file.declaresTests);
      } catch {
        this.withTests.set(name, false);
      }
    }
    return this.withTests.get(name)!;
  }

  /**
   * Writes the files and returns those that it skipped: any that has changed since it was read, and the other files of
   * its group.
   */
  writeAll(texts: readonly [SourceFile, string][], groups: readonly SourceFile[][]): SourceFile[] {
    const left = new Set(texts.map(([file]) => file).filter((file) => !this.isAsRead(file)));
    for (const file of left) for (const other of groups.filter((group) => group.includes(file)).flat()) left.add(other);
    for (const [file, edited] of texts) if (!left.has(file)) this.write(file, edited);
    return [...left];
  }

  private isAsRead({ name, text }: SourceFile): boolean {
    const path = resolve(this.project, name);
    return existsSync(path) && readFileSync(path, 'utf8') === text;
  }

  private write({ name }: SourceFile, edited: string): void {
    const path = this.pathOf(name);
    const draft = join(dirname(path), `.${randomUUID()}.tmp`);
    try {
      writeFileSync(draft, edited);
      chmodSync(draft, statSync(path).mode);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  private opening(name: string): SourceFile | undefined {
    if (!this.opened.has(name)) {
      try {
        this.opened.set(name, this.read(name));
      } catch (error) {
        this.opened.set(name, undefined);
        this.reasons.set(name, reasonOf(error));
      }
    }
    return this.opened.get(name);
  }

  private nameOf = (path: string): string => slashed(relative(realpathSync(this.project), path));

  private graph(): ImportGraph {
    const project = realpathSync(this.project);
    return (this.imports ??= new ImportGraph(repositoryOf(project), project));
  }

  private importers(name: string, word?: string): (Importer & { name: string })[] {
    return this.graph()
      .importersOf(this.pathOf(name), word)
      .map((one) => ({ ...one, name: this.nameOf(one.path) }));
  }

  private read(name: string): SourceFile {
    const path = this.pathOf(name);
    const inside = relative(realpathSync(this.project), path);
    if (isAbsolute(inside) || inside.split(sep).some((part) => part === '..' || part === 'node_modules'))
      throw new Error('it is outside the project');
    if (statSync(path).size > MAX_SOURCE_BYTES) throw new Error(`it is larger than ${MAX_SOURCE_BYTES / 2 ** 20} MB`);
    const bytes = readFileSync(path);
    const text = bytes.toString('utf8');
    if (!bytes.equals(Buffer.from(text))) throw new Error('it is not UTF-8');
    if (GENERATED.test(text.slice(0, 1_000))) throw new Error('it is generated');
    try {
      return new SourceFile(name, text);
    } catch (error) {
      throw new Error(`it does not parse: ${(error as Error).message}`);
    }
  }
}
