// Which of a repository's files import which. A project's aliases are unknown here, so where a name could stand for
// several files, it stands for all of them.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { groupBy } from '../../diagnose/analysis/trace-index';
import { decode } from '../../trace/decode';
import { slashed, upFrom } from '../../store/folders';

const SCRIPT = /\.(?:[cm]?[jt]sx?|mdx)$/i;
/** Fixtures and translations. */
const DATA = /(?<!lock)\.(?:json|ya?ml|po|ftl)$/i;
const SPECIFIER = /\b(?:from|import|require|requireActual|importActual)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;
/** Takes the path inside a package. */
const PACKAGE = /^(?:@[^/]+\/)?[^/]*(.*)$/;
/** Where a package's entry point usually is. */
const SOURCES = ['src', 'source', 'lib', 'src/main'];
/** A larger script is most likely a bundle or generated code, and would be slow to scan and parse. */
export const MAX_SOURCE_BYTES = 2 * 2 ** 20;

/** A file that imports another, itself or through others. */
export interface Importer {
  /** Absolute. */
  path: string;
  /** What it imports that leads to that file. */
  specifiers: Set<string>;
}

function walk(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return join(folder, entry.name);
    return /^(node_modules|\.(?!storybook).*)$/.test(entry.name) ? [] : walk(join(folder, entry.name));
  });
}

/** Without what Git ignores, unless that is the whole project. */
function filesIn(root: string, project: string): string[] {
  try {
    const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
    const listed = execFileSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });
    const files = listed
      .split('\0')
      .filter((name) => (SCRIPT.test(name) || DATA.test(name)) && !/(^|\/)node_modules\//.test(name));
    const paths = files.map((name) => resolve(root, name));
    return paths.some((path) => path.startsWith(project + sep)) ? paths : walk(project);
  } catch {
    return walk(root);
  }
}

/** A path as an import may give it: with no extension, and a folder for its index. */
const stemOf = (path: string): string =>
  slashed(path)
    .replace(SCRIPT, '')
    .replace(/\/index$/, '');

export function textOf(path: string): string {
  try {
    return statSync(path).size > MAX_SOURCE_BYTES ? '' : decode(readFileSync(path));
  } catch {
    return '';
  }
}

export class ImportGraph {
  readonly scripts: string[];
  readonly dataFiles: string[];
  private readonly byLastName: Map<string, string[]>;
  private readonly importers = new Map<string, { path: string; specifier: string }[]>();
  /** The imports that fit no file and no package, by the importing file. */
  private readonly unresolved = new Map<string, Set<string>>();
  private readonly packages = new Map<string, string | undefined>();

  /** `project` is `root` or a folder in it. */
  constructor(root: string, project: string) {
    const files = filesIn(root, project);
    this.scripts = files.filter((path) => SCRIPT.test(path));
    this.dataFiles = files.filter((path) => DATA.test(path));
    this.byLastName = groupBy(this.scripts, (path) => basename(stemOf(path)));
    for (const path of this.scripts) {
      for (const specifier of new Set([...textOf(path).matchAll(SPECIFIER)].map(([, name]) => name!))) {
        const targets = this.targetsOf(specifier, path);
        if (!targets) this.unresolved.set(path, (this.unresolved.get(path) ?? new Set()).add(specifier));
        for (const target of targets ?? []) {
          if (!this.importers.has(target)) this.importers.set(target, []);
          this.importers.get(target)!.push({ path, specifier });
        }
      }
    }
  }

  /** With `word`, only those that have it in their text, and also those that may get it through an unknown alias. */
  importersOf(path: string, word?: string): Importer[] {
    const found = new Map<string, Set<string>>([[path, new Set()]]);
    for (const [target] of found) {
      for (const { path: importer, specifier } of this.importers.get(target) ?? [])
        found.set(importer, (found.get(importer) ?? new Set()).add(specifier));
    }
    for (const [importer, specifiers] of word === undefined ? [] : this.unresolved)
      found.set(importer, new Set([...(found.get(importer) ?? []), ...specifiers]));
    found.delete(path);
    const all = [...found].map(([importer, specifiers]) => ({ path: importer, specifiers }));
    return word === undefined ? all : all.filter((one) => textOf(one.path).includes(word));
  }

  /** Absent when it is a script that cannot be found. */
  targetsOf(specifier: string, importer: string): string[] | undefined {
    if (/^\.\.?(\/|$)/.test(specifier)) {
      const stem = stemOf(resolve(dirname(importer), specifier));
      return this.fitting(stem, (other) => other === stem);
    }
    if (isBuiltin(specifier) || /\s|\.(css|s[ac]ss|less|json|svg|png|jpe?g)(\?|$)/.test(specifier)) return [];
    const installed = this.packageFolder(specifier, dirname(importer));
    if (installed?.split(sep).includes('node_modules')) return [];
    const [, subpath = ''] = PACKAGE.exec(specifier)!;
    if (installed) return this.inWorkspace(slashed(installed), subpath);
    // An alias such as `@/test/render` or `test-utils` may be any file whose path ends that way. The longest match
    // wins.
    const parts = stemOf(specifier.replace(/^[@~#$]/, '')).split('/');
    const endings = parts.map((_, at) => `/${parts.slice(at).join('/')}`);
    return endings
      .map((ending) => this.fitting(ending, (stem) => stem.endsWith(ending)))
      .find(({ length }) => length > 0);
  }

  /** A package's config says where its built files are, and not which source they come from. */
  private inWorkspace(folder: string, subpath: string): string[] | undefined {
    const ending = stemOf(subpath.replace(/^\/(?:dist|lib|build)(?=\/)/, ''));
    const found = ending
      ? this.fitting(ending, (stem) => stem.startsWith(`${folder}/`) && stem.endsWith(ending))
      : [folder, ...SOURCES.map((name) => `${folder}/${name}`)].flatMap((entry) =>
          this.fitting(entry, (stem) => stem === entry),
        );
    return found.length > 0 ? found : undefined;
  }

  /** The scripts that have this path's base name and pass `fits`. */
  private fitting(path: string, fits: (stem: string) => boolean): string[] {
    return (this.byLastName.get(basename(path)) ?? []).filter((script) => fits(stemOf(script)));
  }

  private packageFolder(specifier: string, from: string): string | undefined {
    const name = specifier.slice(0, specifier.length - PACKAGE.exec(specifier)![1]!.length);
    const key = `${from} ${name}`;
    if (!this.packages.has(key)) {
      const folder = upFrom(from)
        .map((one) => join(one, 'node_modules', name))
        .find((one) => existsSync(join(one, 'package.json')));
      this.packages.set(key, folder && realpathSync(folder));
    }
    return this.packages.get(key);
  }
}
