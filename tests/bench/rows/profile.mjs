import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importSource } from '../../../scripts/source.mjs';
import { folderOf } from '../builds.mjs';
import { openSide } from '../pages.mjs';
import { describeProfiles } from '../profile.mjs';
import { WORK } from '../work.mjs';
import { benchProject, runOnce } from './jsdom.mjs';

const { storyIds } = await importSource('tests/harness/preview.ts');

/** The recorder is a part of the page, the annotations are a chunk, and the runner's hooks send two functions along. */
function addonInPage() {
  const assets = join(folderOf('addon'), 'assets');
  const chunks = readdirSync(assets).filter(
    (name) =>
      name.endsWith('.js') && readFileSync(join(assets, name), 'utf8').includes('__ACT_TIMELINE_WITHOUT_RECORDER__'),
  );
  return ({ url, functionName }) =>
    url.includes('/iframe.html') ||
    chunks.some((name) => url.endsWith(name)) ||
    /^(resultInPage|toDeltas)$/.test(functionName);
}

/** Profiles stories in a new page, until their trace files are written. */
async function profileOf(bench, ids, first) {
  const { page, visit, devtools } = await openSide(bench, 'addon');
  if (first) await visit(first);
  await devtools.send('Profiler.enable');
  await devtools.send('Profiler.setSamplingInterval', { interval: 250 });
  await devtools.send('Profiler.start');
  for (const id of ids) await visit(id);
  const { profile } = await devtools.send('Profiler.stop');
  await page.close();
  return profile;
}

async function ofJest(bench) {
  const project = await benchProject(bench, 'jest');
  const folder = join(bench.scratch, 'profiles');
  await runOnce(project, 'addon', ['--cpu-prof', `--cpu-prof-dir=${folder}`]);
  const profiles = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
  return describeProfiles('Jest', profiles, ({ url }) => url.endsWith('/dist/jsdom.cjs'));
}

/** Where the addon's own time goes in the other rows. */
export async function profile(bench) {
  const isAddon = addonInPage();
  const sound = [];
  for (const file of ['posts', 'profile', 'typing'])
    sound.push(await profileOf(bench, await storyIds(bench.urls.addon, `sound-${file}--`)));
  const lines = [describeProfiles('The sound stories', sound, isAddon)];
  for (const story of bench.work) {
    const profiles = [];
    for (let round = 0; round < (bench.rounds ?? 5); round++)
      profiles.push(await profileOf(bench, [`work--${story}`], 'work--blank'));
    lines.push(describeProfiles(WORK[story], profiles, isAddon));
  }
  return [...lines, await ofJest(bench)];
}
