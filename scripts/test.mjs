// `npm test`. Every stage runs, also after another has failed, unless it needs what that one should have built.
import { browserPath } from '../tests/harness/browser.mjs';
import { serve } from '../tests/harness/serve.mjs';
import { buildArguments, buildFolder, STORYBOOKS } from '../tests/harness/storybooks.mjs';
import { CHECKS } from './test/checks.mjs';
import { startDevServer } from './test/dev-server.mjs';
import { stopAll, stopOnSignals } from './test/processes.mjs';
import { describeOutcome, onEveryCore, outcomes, stage } from './test/stages.mjs';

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
  process.env.DEV_URL = (await startDevServer()).url;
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
