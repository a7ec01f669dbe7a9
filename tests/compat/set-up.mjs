import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../scripts/source.mjs';
import { run } from './commands.mjs';
import { TOOLS } from './projects.mjs';

export const NAME = 'storybook-addon-act-timeline';
const NPM_INSTALL = ['npm', 'install', '--no-audit', '--no-fund'];
const TEMPLATE = join(ROOT, 'tests/compat/template');

function edit(file, change) {
  writeFileSync(file, change(readFileSync(file, 'utf8')));
}

/** The text of a main.ts, with another entry of `addons` in the place of the addon's name. */
export function withAddonEntry(main, entry) {
  const name = new RegExp(`['"]${NAME}['"]`);
  assert.match(main, name);
  return main.replace(name, () => JSON.stringify(entry));
}

const writeManifest = (folder, manifest) => {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }, null, 2));
};

/** Builds and packs the checkout. A new name each time keeps package managers from using an earlier tarball. */
export async function pack(workspace) {
  const destination = join(workspace, 'packed', String(Date.now()));
  mkdirSync(destination, { recursive: true });
  await run({ folder: ROOT }, ['npm', 'pack', '--pack-destination', destination]);
  return join(destination, readdirSync(destination)[0]);
}

async function installTools(workspace) {
  const folder = join(workspace, 'tools');
  if (existsSync(join(folder, 'node_modules/.bin/node'))) return;
  writeManifest(folder, { dependencies: TOOLS });
  await run({ folder }, NPM_INSTALL);
}

/** Writes the project's sources. They are the same everywhere, but for the names that its Storybook has for things. */
function writeSources({ folder, overlays, renames = {} }) {
  for (const name of ['src', '.storybook']) rmSync(join(folder, name), { recursive: true, force: true });
  for (const overlay of ['base', ...overlays]) cpSync(join(TEMPLATE, overlay), folder, { recursive: true });
  for (const name of ['oracle.stories.tsx', 'every-update.tsx']) {
    cpSync(join(ROOT, 'tests/recorder', name), join(folder, 'oracle', name));
  }
  // Those stories are faulty on purpose, and the test runs leave them out.
  edit(join(folder, 'oracle/oracle.stories.tsx'), (text) =>
    text.replace("'@storybook/test'", "'storybook/test'").replace('export default {', "$& tags: ['!test'],"),
  );
  const files = ['src', '.storybook', 'oracle'].flatMap((parent) =>
    readdirSync(join(folder, parent)).map((name) => join(parent, name)),
  );
  if (overlays.includes('vitest')) files.push('vitest.config.ts');
  for (const file of files) {
    edit(join(folder, file), (text) =>
      Object.entries(renames).reduce((renamed, [from, to]) => renamed.replaceAll(from, to), text),
    );
  }
}

/** Starts from a Storybook without the addon, and leaves it to Storybook's command to install and register it. */
async function addWithStorybook(project, tarball) {
  const [main, preview] = ['main.ts', 'preview.ts'].map((name) => join(project.folder, '.storybook', name));
  edit(main, (text) => text.replace(`, '${NAME}'`, ''));
  edit(preview, (text) => text.replace(/^import actTimeline.*\n/m, '').replace(', actTimeline()', ''));
  await run(project, ['storybook', 'add', `${NAME}@file:${tarball}`, '--yes']);
  for (const file of [main, preview]) assert.match(readFileSync(file, 'utf8'), new RegExp(NAME));
}

export async function install(project, { workspace, tarball }) {
  const { folder, name, from, dependencies, usesTools, manager } = project;
  if (usesTools) await installTools(workspace);
  const source = { tarball: async () => `file:${await tarball()}`, git: () => `git+${pathToFileURL(ROOT)}` }[from];
  writeManifest(folder, { name, type: 'module', devDependencies: { ...dependencies, [NAME]: await source?.() } });
  writeSources(project);
  // The lock file would keep the commit of an earlier run.
  if (from === 'git' && existsSync(join(folder, 'node_modules', NAME))) await run(project, ['npm', 'remove', NAME]);
  if (from === 'git') await run(project, [...NPM_INSTALL, '--save-dev', await source()]);
  else await run(project, manager === 'pnpm' ? ['pnpm', 'install', '--no-frozen-lockfile'] : NPM_INSTALL);
  if (from === 'storybook add') await addWithStorybook(project, await tarball());
  if (dependencies.msw) await run(project, ['msw', 'init', 'public', '--no-save']);
}

export async function installForJsdom(project, { workspace, tarball }) {
  const { folder, name, dependencies, usesTools } = project;
  if (usesTools) await installTools(workspace);
  writeManifest(folder, { name, devDependencies: { ...dependencies, [NAME]: `file:${await tarball()}` } });
  await run(project, NPM_INSTALL);
}

export async function build(project) {
  const output = await run(project, ['storybook', 'build', '--quiet']);
  assert.equal(output.match(/Act Timeline: building with development React/g)?.length, 1, output);
}

export async function buildForProduction(project) {
  const main = join(project.folder, '.storybook/main.ts');
  const withOption = `{ name: '${NAME}', options: { developmentBuild: false } }`;
  edit(main, (text) => text.replace(`'${NAME}'`, withOption));
  try {
    const output = await run(project, ['storybook', 'build', '--quiet', '--output-dir', 'storybook-production']);
    assert.doesNotMatch(output, /Act Timeline/);
  } finally {
    edit(main, (text) => text.replace(withOption, `'${NAME}'`));
  }
}
