// `npm test`. Every stage runs, also after another has failed, unless it needs what that one should have built.
import { setTimeout as sleep } from 'node:timers/promises';
import { browserPath } from '../tests/harness/browser.mjs';
import { freePort, serve } from '../tests/harness/serve.mjs';
import { buildArguments, buildFolder, devArguments, STORYBOOKS } from '../tests/harness/storybooks.mjs';
import { CHECKS } from './test/checks.mjs';
import { start, stopAll, stopOnSignals } from './test/processes.mjs';
import { describeOutcome, onEveryCore, outcomes, stage } from './test/stages.mjs';

const DEV_SERVER_TIMEOUT_MS = 180_000;

async function startDevServer() {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = start(devArguments(port));
  let ended = false;
  server.exited.then(() => (ended = true));
  for (const limit = Date.now() + DEV_SERVER_TIMEOUT_MS; !ended && Date.now() < limit; await sleep(250)) {
    const response = await fetch(`${url}/iframe.html`, { signal: AbortSignal.timeout(30_000) }).catch(() => {});
    if (response?.ok) return url;
  }
  throw new Error(`The dev server did not start:\n${server.output()}`);
}

async function run() {
  Object.assign(process.env, { STORYBOOK_DISABLE_TELEMETRY: '1', FIXTURES: '', WITHOUT_ADDON: '' });
  if (!(await stage('build the addon', ['scripts/build.mjs']))) return;

  const built = {};
  const build = (name, env) => async () => {
    built[name] = await stage(`build Storybook: ${name}`, buildArguments(name), {
      env: { ...STORYBOOKS[name].env, ...env },
    });
  };
  await onEveryCore([build('fixtures'), build('catalogue'), build('bare', { FIXTURES: 'recorder,runner' }), ...CHECKS]);
  await stage('Jest and Vitest', ['node_modules/vitest/vitest.mjs', 'run', '-c', 'tests/jsdom/vitest.config.ts']);
  if (Object.values(built).includes(false)) return;

  console.log(`Browser: ${await browserPath()}`);
  for (const [name, { variable }] of Object.entries(STORYBOOKS)) {
    process.env[variable] = (await serve(buildFolder(name))).url;
  }
  const runner = 'node_modules/@storybook/test-runner/dist/test-storybook.js';
  await stage('test-storybook', [runner, '--url', process.env.CATALOGUE_URL, '--maxWorkers=2'], { live: true });
  await stage('act-timeline report', ['dist/cli.js', 'report'], { live: true });
  process.env.DEV_URL = await startDevServer();
  await stage('browser tests', ['node_modules/@playwright/test/cli.js', 'test'], { live: true });
}

stopOnSignals();
const error = await run().catch((error) => error);
await stopAll();
if (error) console.error(error.message);
const passed = !error && outcomes.every(({ passed }) => passed);
const total = { name: 'npm test', passed, seconds: process.uptime() };
console.log(['', ...[...outcomes, total].map(describeOutcome)].join('\n'));
// The static servers run in this process and end with it.
process.exit(passed ? 0 : 1);
