import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../tests/runner/scratch-folder';
import { findBrowser } from './find-browser';

/** A home folder with these programs, each of which exits with the given code. */
function machine(programs: Record<string, number>) {
  const home = scratchFolder(
    Object.fromEntries(Object.entries(programs).map(([path, code]) => [path, `#!/bin/sh\nexit ${code}\n`])),
  );
  for (const path of Object.keys(programs)) chmodSync(join(home, path), 0o755);
  return { HOME: home, PATH: join(home, 'bin') };
}

describe.runIf(process.platform === 'linux')('findBrowser', () => {
  const older = '.cache/ms-playwright/chromium-999/chrome-linux/chrome';
  const newer = '.cache/ms-playwright/chromium_headless_shell-1200/chrome-headless-shell-linux64/chrome-headless-shell';

  it('takes CHROME_PATH first, then an installed browser', () => {
    const env = machine({ mine: 0, 'bin/chromium': 0, [newer]: 0 });
    expect(findBrowser({ ...env, CHROME_PATH: join(env.HOME, 'mine') })).toBe(join(env.HOME, 'mine'));
    expect(findBrowser(env)).toBe(join(env.HOME, 'bin/chromium'));
  });

  it("passes over one that does not start, for the newest of Playwright's", () => {
    const env = machine({ 'bin/chromium-browser': 1, [older]: 0, [newer]: 0 });
    expect(findBrowser(env)).toBe(join(env.HOME, newer));
  });

  it('finds none on a bare machine, and refuses a wrong CHROME_PATH', () => {
    expect(findBrowser(machine({}))).toBeUndefined();
    expect(() => findBrowser({ CHROME_PATH: '/no/such/chrome' })).toThrow('CHROME_PATH is /no/such/chrome');
  });
});
