// A copy of a project's repository, with the built addon installed and with React writing down its own warnings.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const NAME = 'storybook-addon-act-timeline';
/** Nothing writes into the files in these, so hard links to them will do. */
const LINKED = /^(node_modules|\.git)$/;
const CACHES = /^\.(cache|vite|vite-temp|vitest)$/;

const RENDERER = /^react-(dom|dom-client|test-renderer)\.development\.js$/;
const WARNING =
  /\b(?:console\.)?error\(\s*['"](?:An update to %s inside a test was|A suspended resource finished loading inside a test)/g;
const NOTE = fs.readFileSync(new URL('note-warning.cjs', import.meta.url), 'utf8');

/** Many suites silence the console, or spy on it, so the warnings are taken where React makes them. */
const noteWarnings = (text) => text.replace(WARNING, (call) => `(noteActWarning(), ${call.replace('(', ')(')}`);

function rootOf(folder) {
  const above = (one) => (dirname(one) === one ? [one] : [one, ...above(dirname(one))]);
  const holding = (name) => above(folder).filter((one) => fs.existsSync(join(one, name)));
  return holding('.git')[0] ?? holding('package.json').at(-1) ?? folder;
}

export class Copy {
  constructor(original) {
    this.original = fs.realpathSync(original);
    this.source = rootOf(this.original);
    this.work = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'act-timeline-field-')));
    this.root = join(this.work, 'copy', basename(this.source));
    this.folder = join(this.root, relative(this.source, this.original));
    this.addon = join(this.folder, 'node_modules', NAME);
    // Vitest loads no reporter from outside the project.
    this.reporter = join(this.addon, 'vitest-setup-line.mjs');
    this.aborter = new AbortController();
  }

  make() {
    if (!fs.existsSync(join(ROOT, 'dist/cli.js'))) throw new Error('The addon is not built. Run npm run build first.');
    this.#copy(this.source, this.root, false);
    fs.rmSync(this.addon, { recursive: true, force: true });
    for (const name of ['dist', 'package.json'])
      fs.cpSync(join(ROOT, name), join(this.addon, name), { recursive: true });
    fs.copyFileSync(new URL('vitest-setup-line.mjs', import.meta.url), this.reporter);
  }

  stop = () => this.aborter.abort(new Error('it was interrupted'));
  remove = () => fs.rmSync(this.work, { recursive: true, force: true, maxRetries: 3 });

  #copy(from, to, isLinked) {
    fs.mkdirSync(to, { recursive: true });
    for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
      const [source, target] = [join(from, entry.name), join(to, entry.name)];
      if (entry.isSymbolicLink()) this.#copyLink(source, target);
      else if (entry.isDirectory()) {
        if (!isLinked || !CACHES.test(entry.name)) this.#copy(source, target, isLinked || LINKED.test(entry.name));
      } else if (RENDERER.test(entry.name)) {
        const text = noteWarnings(fs.readFileSync(source, 'utf8'));
        fs.writeFileSync(target, `${text}\nfunction noteActWarning() { \n${NOTE} }\n`);
      } else if (entry.isFile()) this.#copyFile(source, target, isLinked);
    }
  }

  /** A link into the repository leads into the copy. */
  #copyLink(source, target) {
    const link = fs.readlinkSync(source);
    const isInside = link.startsWith(`${this.source}/`);
    fs.symlinkSync(isInside ? join(this.root, relative(this.source, link)) : link, target);
  }

  #copyFile(source, target, isLinked) {
    try {
      if (isLinked) return fs.linkSync(source, target);
    } catch {
      // The temporary folder is on another disk.
    }
    fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
  }
}
