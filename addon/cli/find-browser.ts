import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

type Environment = Record<string, string | undefined>;

const COMMANDS = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser', 'chrome'];

const PLAYWRIGHT_PROGRAMS = [
  'chrome-headless-shell',
  'chrome-headless-shell.exe',
  'headless_shell',
  'headless_shell.exe',
  'chrome',
  'chrome.exe',
  'Google Chrome for Testing.app/Contents/MacOS/Google Chrome for Testing',
  'Chromium.app/Contents/MacOS/Chromium',
];

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

const entries = (folder: string): string[] =>
  existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];

function installed(env: Environment): string[] {
  if (process.platform === 'win32') {
    return [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((root) =>
      root ? ['Google/Chrome', 'Chromium'].map((name) => join(root, name, 'Application/chrome.exe')) : [],
    );
  }
  const applications = ['Google Chrome', 'Chromium'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  return [...applications, ...COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command)))];
}

function playwrightCache(env: Environment): string {
  if (env.PLAYWRIGHT_BROWSERS_PATH) return env.PLAYWRIGHT_BROWSERS_PATH;
  const home = env.HOME ?? homedir();
  if (process.platform === 'darwin') return join(home, 'Library/Caches/ms-playwright');
  if (process.platform === 'win32') return join(env.LOCALAPPDATA ?? join(home, 'AppData/Local'), 'ms-playwright');
  return join(env.XDG_CACHE_HOME ?? join(home, '.cache'), 'ms-playwright');
}

function downloadedByPlaywright(env: Environment): string[] {
  const cache = playwrightCache(env);
  const revision = (name: string): number => Number(name.split('-').pop());
  return entries(cache)
    .filter((name) => /^chromium(_headless_shell)?-\d+$/.test(name))
    .sort((a, b) => revision(b) - revision(a) || b.length - a.length)
    .flatMap((name) => entries(join(cache, name)).map((platform) => join(cache, name, platform)))
    .flatMap((folder) => PLAYWRIGHT_PROGRAMS.map((program) => join(folder, program)));
}

// On Linux a browser may lack its libraries, and Ubuntu's `chromium-browser` may be a script that only names a snap.
const starts = (path: string): boolean =>
  process.platform !== 'linux' || spawnSync(path, ['--version'], { stdio: 'ignore', timeout: 20_000 }).status === 0;

/**
 * The browser to launch: `CHROME_PATH`, else an installed Chrome or Chromium, else the newest that Playwright has
 * downloaded. Throws if `CHROME_PATH` names no file.
 */
export function findBrowser(env: Environment = process.env): string | undefined {
  if (env.CHROME_PATH) {
    if (!isFile(env.CHROME_PATH)) throw new Error(`CHROME_PATH is ${env.CHROME_PATH}, but there is no such file.`);
    return env.CHROME_PATH;
  }
  return [...installed(env), ...downloadedByPlaywright(env)].find((path) => isFile(path) && starts(path));
}
