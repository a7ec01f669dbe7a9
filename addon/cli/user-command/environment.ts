// The environment in which the user's test command gets our preload into each of its Node processes.
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ADDED, PRELOAD, requiring } from '../../hosts/preload/protocol';

export const isWindows = process.platform === 'win32';

/** A word for a POSIX shell. */
export const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export const cannotStart = (program: string, { code }: NodeJS.ErrnoException): Error =>
  new Error(`Could not start "${program}": ${code === 'ENOENT' ? 'there is no such program' : code}.`);

/** For a command whose runner the preload could not reach. */
export const ADD_THE_LINE = `With Jest 27 or later, or Vitest 3 or later, put the addon first in the setup files:
  Jest:    setupFilesAfterEnv: ['storybook-addon-act-timeline/jest']
  Vitest:  test: { setupFiles: ['storybook-addon-act-timeline/vitest'] }`;

/**
 * A script may replace `NODE_OPTIONS`, and a task runner may drop the variables that it does not know. So the `node`
 * that they find on the path adds them again.
 */
function nodeWithPreload(folder: string, preload: string, added: NodeJS.ProcessEnv): string[] {
  const paths = (process.env.PATH ?? '').split(delimiter);
  const node = paths.map((one) => resolve(one, 'node')).find((path) => existsSync(path));
  if (isWindows || !node) return [];
  const bin = join(folder, 'bin');
  const lines = [
    '#!/bin/sh',
    ...Object.entries(added).map(([name, value = '']) => `[ -n "$${name}" ] || export ${name}=${quoted(value)}`),
    `exec ${quoted(node)} --require ${quoted(preload)} "$@"\n`,
  ];
  mkdirSync(bin);
  writeFileSync(join(bin, 'node'), lines.join('\n'), { mode: 0o755 });
  return [bin];
}

/** `folder` is a temporary one, which the caller removes. */
export function withPreload(variables: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  const added = { ...variables, [ADDED]: join(folder, ADDED) };
  const preload = fileURLToPath(new URL(PRELOAD, import.meta.url));
  const paths = [...nodeWithPreload(folder, preload, added), resolve('node_modules/.bin'), process.env.PATH];
  const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} ${requiring(preload)}`;
  return { ...process.env, PATH: paths.join(delimiter), NODE_OPTIONS, ...added };
}

/** Whether the preload reached a runner, and whether that had the setup line. Ask before `folder` is removed. */
export function setupFileIn(folder: string): 'not reached' | 'added' | 'was there' {
  const size = statSync(join(folder, ADDED), { throwIfNoEntry: false })?.size;
  return size === undefined ? 'not reached' : size > 0 ? 'added' : 'was there';
}
