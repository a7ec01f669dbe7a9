// Runs the suite's command in the copy, and reads what the runner, React and the addon each say of it.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const INJECT = fileURLToPath(new URL('inject.cjs', import.meta.url));

const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** Names a test for all three. Tests of one file that share their name are counted together. */
export const keyOf = (copy, file, name = '') => `${relative(copy.root, file)} › ${name.trim().replace(/\s+/g, ' ')}`;

/** A project's scripts or its `.npmrc` may replace `NODE_OPTIONS`. Gives a folder for the path. */
function nodeWithInjection({ work }) {
  const folder = mkdtempSync(join(work, 'bin-'));
  const script = `#!/bin/sh\nexec "$FIELD_NODE" --require "$FIELD_INJECT" "$@"\n`;
  writeFileSync(join(folder, 'node'), script, { mode: 0o755 });
  return folder;
}

/** The shell's `times` prints the processor time of all that it has waited for. */
function execute(copy, words, added) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|VITEST|JEST|ACT_TIMELINE|INIT_CWD$)/.test(name),
  );
  const PATH = [
    nodeWithInjection(copy),
    join(copy.folder, 'node_modules/.bin'),
    join(copy.root, 'node_modules/.bin'),
    process.env.PATH,
  ];
  const env = {
    ...Object.fromEntries(inherited),
    ...{ FIELD_NODE: process.execPath, FIELD_INJECT: INJECT },
    FIELD_REPORTER: copy.reporter,
    PATH: PATH.join(delimiter),
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(INJECT)}`,
    ...added,
  };
  const { signal } = copy.aborter;
  signal.throwIfAborted();
  const child = spawn('sh', ['-c', '"$@" 3>&-; code=$?; times >&3; exit $code', 'sh', ...words], {
    ...{ cwd: copy.folder, env, detached: true },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const texts = ['', '', '', ''];
  for (const at of [1, 2, 3])
    child.stdio[at].setEncoding('utf8').on('data', (chunk) => (texts[at] = (texts[at] + chunk).slice(-2_000_000)));
  const stop = () => process.kill(-child.pid, 'SIGTERM');
  signal.addEventListener('abort', stop);
  return new Promise((done, fail) => {
    child.on('error', fail).on('close', (code) => {
      signal.removeEventListener('abort', stop);
      if (signal.aborted) return fail(signal.reason);
      const times = [...texts[3].matchAll(/(\d+)m([\d.]+)s/g)].map(
        ([, minutes, seconds]) => 60 * minutes + Number(seconds),
      );
      done({ code, stdout: texts[1], stderr: stripVTControlCharacters(texts[2]), cpu: times[2] + times[3] });
    });
  });
}

/** Each test's statuses, sorted. A file that failed with no failed test counts as a test with no name. */
function resultsIn(copy, folder) {
  const results = new Map();
  const add = (key, status) => results.set(key, [...(results.get(key) ?? []), status].sort());
  for (const { name: file, status, assertionResults } of filesIn(folder).flatMap((one) => readJson(one).testResults)) {
    for (const test of assertionResults)
      add(keyOf(copy, file, test.fullName), /^(passed|failed)$/.test(test.status) ? test.status : 'skipped');
    if (status === 'failed' && assertionResults.every((test) => test.status !== 'failed'))
      add(keyOf(copy, file), 'failed');
  }
  return results;
}

function warningsIn(copy, file) {
  const warnings = new Map();
  for (const line of existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : []) {
    const [path, name] = JSON.parse(line);
    const key = keyOf(copy, path ?? copy.root, name ?? '');
    warnings.set(key, (warnings.get(key) ?? 0) + 1);
  }
  return warnings;
}

/** Each with its test's `key`, and the absolute folder that its paths start from. */
const tracesIn = (copy, directory) =>
  filesIn(join(directory, 'traces')).map((file) => {
    const trace = { ...readJson(file), snapshots: undefined };
    const folder = resolve(copy.root, trace.run.folder);
    return { ...trace, folder, key: keyOf(copy, resolve(folder, trace.story.title), trace.story.name) };
  });

export async function runTests(copy, command, withAddon) {
  const own = mkdtempSync(join(copy.work, 'run-'));
  const env = {
    FIELD_JSON: join(own, 'json'),
    FIELD_WARNINGS: join(own, 'warnings'),
    ACT_TIMELINE_OUTPUT_DIR: join(own, 'results'),
    ...(withAddon && { FIELD_ADDON: copy.addon }),
  };
  mkdirSync(env.FIELD_JSON);
  const { code, stdout, stderr, cpu } = await execute(copy, command, env);
  const results = resultsIn(copy, env.FIELD_JSON);
  if (results.size === 0) {
    const ending = (stdout + stderr).trim().split('\n').slice(-15).join('\n');
    throw new Error(
      `"${command.join(' ')}" ran no Jest or Vitest test ${withAddon ? 'with' : 'without'} the addon:\n${ending}`,
    );
  }
  return {
    code,
    cpu,
    results,
    warnings: warningsIn(copy, env.FIELD_WARNINGS),
    traces: tracesIn(copy, env.ACT_TIMELINE_OUTPUT_DIR),
  };
}

export async function runFix(copy, command) {
  const words = [process.execPath, join(copy.addon, 'dist/cli.js'), 'fix', '--write', '--rejected', '--', ...command];
  const { code, stdout, stderr, cpu } = await execute(copy, words, { FIELD_ADDON: copy.addon });
  return { code, diff: stdout, output: stderr, cpu };
}
