// Puts the addon's setup file first in each project of a runner, so that no config has to be edited.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { JestChange, Options } from './jest-config';
import { HELD_BACK, RUN, VITEST_FOLDER } from './protocol';

const DIST = dirname(fileURLToPath(import.meta.url));
/** The first Jest that lets a setup file import `node:` modules. Create React App 5 has 27.5. */
const OLDEST_JEST = '27.2';

function manifestIn(folder: string): { name?: string; version?: string } {
  const path = join(folder, 'package.json');
  return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8').trimStart()) as object) : {};
}

type OnAdded = (hadLine: boolean) => void;

const isSetupLine = (file: string): boolean =>
  /[\\/]dist[\\/](jest\.cjs|vitest\.js)$/.test(file) &&
  manifestIn(join(file, '../..')).name === 'storybook-addon-act-timeline';

/** The project's own setup line may lead to another version of the addon, and may not come first. */
function withFirst(name: string, files: string[], onAdded: OnAdded): string[] {
  onAdded(files.some(isSetupLine));
  return [join(DIST, name), ...files.filter((file) => !isSetupLine(file))];
}

export function jestWithSetupFile(onAdded: OnAdded): JestChange {
  // The addon need not be in `node_modules`, which is all that most configs leave alone.
  const ownFiles = `^${DIST.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}`;
  function add(config: Options): Options {
    if (!String(config.testRunner).includes('jest-circus')) return config;
    return Object.freeze({
      ...config,
      setupFilesAfterEnv: withFirst('jest.cjs', config.setupFilesAfterEnv as string[], onAdded),
      transformIgnorePatterns: [...(config.transformIgnorePatterns as string[]), ownFiles],
      coveragePathIgnorePatterns: [...(config.coveragePathIgnorePatterns as string[]), ownFiles],
    });
  }
  return {
    configs(read, from) {
      const { version = '' } = manifestIn(join(from, '../..'));
      const isTooOld = version.localeCompare(OLDEST_JEST, 'en', { numeric: true }) < 0;
      return isTooOld ? read : { ...read, configs: read.configs.map(add) };
    },
  };
}

interface VitestConfig {
  setupFiles: string[];
  browser?: { enabled?: boolean };
  onConsoleLog?(text: string, ...rest: unknown[]): unknown;
}

interface Vitest {
  config: VitestConfig;
  projects: { config: VitestConfig; vite: { config: { server: { fs: { allow: string[] } } } } }[];
  start(...args: unknown[]): unknown;
}

/** A project may fail its run from `onConsoleLog`, so that hook still gets the warnings that `run` holds back. */
function showHeldBack(config: VitestConfig): void {
  const { onConsoleLog } = config;
  if (!onConsoleLog || !process.env[RUN]) return;
  process.env[HELD_BACK] = '1';
  config.onConsoleLog = (text, ...rest) =>
    text.startsWith(HELD_BACK)
      ? (onConsoleLog(text.slice(HELD_BACK.length), ...rest), false)
      : onConsoleLog(text, ...rest);
}

/**
 * Vitest has no option for a setup file, and `--reporter` would replace the project's reporters. So we wrap the `start`
 * method of its main class, which only one of its chunks exports. `program` is the path of the `vitest` command.
 */
export async function vitestWithSetupFile(program: string, onAdded: OnAdded): Promise<void> {
  try {
    const folder = dirname(realpathSync(program));
    const chunks = join(folder, 'dist/chunks');
    const chunk = readdirSync(chunks).find((name) => /^cli-api\..*\.js$/.test(name))!;
    const exports = (await import(pathToFileURL(join(chunks, chunk)).href)) as Record<string, { name?: string }>;
    const { prototype } = Object.values(exports).find((value) => value?.name === 'Vitest') as { prototype: Vitest };
    const { start } = prototype;
    prototype.start = function (...args) {
      process.env[VITEST_FOLDER] = folder;
      showHeldBack(this.config);
      for (const { config, vite } of this.projects.filter((project) => !project.config.browser?.enabled)) {
        // Vite loads no other file from outside the workspace.
        vite.config.server.fs.allow.push(DIST.replaceAll('\\', '/'));
        config.setupFiles.splice(0, Infinity, ...withFirst('vitest-added.mjs', config.setupFiles, onAdded));
      }
      return start.apply(this, args);
    };
  } catch {
    // The command then finds no results, and shows the line to add.
  }
}
