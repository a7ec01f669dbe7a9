import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import type { StoredTrace } from '../../addon/store/stored-trace';

export const inCheckout = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export interface Outcome {
  code: number | null;
  output: string;
}

export function node(cwd: string, args: string[], env: Record<string, string> = {}): Promise<Outcome> {
  mkdirSync(cwd, { recursive: true });
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26, timeout: 110_000 };
    const child = execFile(process.execPath, args, options, (_error, stdout, stderr) =>
      resolve({ code: child.exitCode, output: stripVTControlCharacters(stdout + stderr) }),
    );
  });
}

/** Runs the real `test-storybook` on the stories of a folder. */
export const testStorybook = (
  cwd: string,
  url: string,
  args: string[],
  env?: Record<string, string>,
  folder = 'tests/runner',
) =>
  node(
    cwd,
    [
      inCheckout('node_modules/@storybook/test-runner/dist/test-storybook.js'),
      ...['--url', url, '--config-dir', inCheckout(`${folder}/storybook`), ...args],
    ],
    env,
  );

/** Runs the built command. */
export const actTimeline = (cwd: string, ...args: string[]) => node(cwd, [inCheckout('dist/cli.js'), ...args]);

export const traceNames = (cwd: string): string[] => readdirSync(join(cwd, 'act-timeline/traces')).sort();

export const readTrace = (cwd: string, storyId: string): StoredTrace =>
  JSON.parse(readFileSync(join(cwd, 'act-timeline/traces', `${storyId}.json`), 'utf8'));

/** What Jest printed under the failures of one story. */
export const failureOf = ({ output }: Outcome, story: string): string =>
  output
    .split(/^ {2}● |^(?=PASS|FAIL|Test Suites:)/m)
    .filter((block) => block.startsWith(story))
    .join('');
