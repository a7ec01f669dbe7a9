// Measures the hunt. docs/performance.md has the method. Results add up in act-timeline/hunt-benchmark.json.
//
//   npm run bench:hunt                                  build, then all parts
//   npm run bench:hunt -- --parts hunt,replay           only these; `--parts table` only prints
//   npm run bench:hunt -- --no-build --seconds 150      use the last build, go on where the last call stopped
//   npm run bench:hunt -- --stories 'races-clocks-*'    only these stories
//   npm run bench:hunt -- --tabs 2                      two stories at a time
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import picomatch from 'picomatch';
import { importSource, ROOT } from '../../../scripts/source.mjs';
import { browserPath } from '../../harness/browser.mjs';
import { serve } from '../../harness/serve.mjs';
import { buildFolder } from '../../harness/storybooks.mjs';
import { shortfalls, table } from './table.mjs';

const FILE = join(ROOT, 'act-timeline/hunt-benchmark.json');
const { PARTS, Driver, fetchStories } = await importSource('tests/hunt/benchmark/parts.ts');
const { values } = parseArgs({
  options: {
    parts: { type: 'string', default: Object.keys(PARTS).join() },
    stories: { type: 'string', default: '*' },
    tabs: { type: 'string', default: '1' },
    seconds: { type: 'string' },
    'no-build': { type: 'boolean' },
  },
});
const names = values.parts.split(',').filter((name) => name !== 'table');
const unknown = names.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);

const results = existsSync(FILE) ? JSON.parse(readFileSync(FILE, 'utf8')) : {};
if (!values['no-build']) {
  for (const storybook of new Set(names.map((name) => PARTS[name].storybook))) {
    const argument = storybook === 'catalogue' ? '--catalogue' : 'hunt';
    execFileSync(process.execPath, ['scripts/fixtures.mjs', argument], { cwd: ROOT, stdio: 'inherit' });
  }
}
await browserPath();
const deadline = performance.now() + Number(values.seconds ?? Infinity) * 1000;
let left = 0;

for (const name of names) {
  const { storybook, takes, measure } = PARTS[name];
  const measured = (results[name] ??= {});
  const server = await serve(buildFolder(storybook));
  const queue = (await fetchStories(`${server.url}/`))
    .map(({ id }) => id)
    .filter((id) => takes(id) && picomatch.isMatch(id, values.stories) && !(values.seconds && id in measured));
  const drivers = Array.from({ length: Number(values.tabs) }, () => new Driver(`${server.url}/`, 30_000));
  const hasWork = () => queue.length > 0 && performance.now() < deadline;

  async function work(driver) {
    if (hasWork()) await driver.check();
    while (hasWork()) {
      const id = queue.shift();
      const began = performance.now();
      const result = await measure((schedule) => driver.run(id, schedule), id, results.hunt?.[id]?.schedule);
      measured[id] = { ...result, seconds: Math.round((performance.now() - began) / 100) / 10 };
      console.log(name, id, JSON.stringify(measured[id]));
      mkdirSync(dirname(FILE), { recursive: true });
      writeFileSync(FILE, JSON.stringify(results, null, 2));
    }
  }

  try {
    await Promise.all(drivers.map(work));
    left += queue.length;
  } finally {
    await Promise.all(drivers.map((driver) => driver.close()));
    await server.close();
  }
}

const missed = shortfalls(results);
console.log(left > 0 ? `${left} measurements are left. Run the same command again.` : `\n${table(results)}`);
for (const line of missed) console.error(line);
process.exitCode = missed.length > 0 ? 1 : 0;
