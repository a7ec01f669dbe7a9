// Builds what one browser spec needs; `npx playwright test <spec>` then serves it by itself.
//
//   node scripts/fixtures.mjs [FOLDER...]          the fixture stories of tests/FOLDER, or all
//   node scripts/fixtures.mjs [FOLDER...] --bare   the same without the addon
//   node scripts/fixtures.mjs [FOLDER...] --dev    a dev server instead, until it is stopped
//   node scripts/fixtures.mjs --catalogue          the project's own Storybook
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { freePort } from '../tests/harness/serve.mjs';
import { buildArguments, devArguments, STORYBOOKS } from '../tests/harness/storybooks.mjs';
import { ROOT } from './source.mjs';

const flag = { type: 'boolean' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { bare: flag, dev: flag, catalogue: flag },
});
const name = values.catalogue ? 'catalogue' : values.bare ? 'bare' : 'fixtures';
const env = { ...process.env, ...STORYBOOKS[name].env, FIXTURES: positionals.join(',') };

async function node(args) {
  const child = spawn(process.execPath, args, { cwd: ROOT, env, stdio: ['ignore', 'inherit', 'inherit'] });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => child.kill(signal));
  const [code] = await once(child, 'exit');
  if (code !== 0) process.exit(code ?? 1);
}

await node(['scripts/build.mjs', '--no-types']);
if (values.dev) {
  const port = await freePort();
  console.log(`DEV_URL=http://127.0.0.1:${port}`);
  await node(devArguments(port));
} else {
  await node(buildArguments(name));
}
