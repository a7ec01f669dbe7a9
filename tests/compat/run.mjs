// Installs the addon into fresh Storybooks, Jest and Vitest projects outside the checkout, and checks it there. See docs/compatibility.md.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from '../../scripts/source.mjs';
import { browserPath } from '../harness/browser.mjs';
import { checkAbsolutePath, checkAbsolutePathInVitest } from './checks/absolute-path.mjs';
import { checkActFlag } from './checks/act-flag.mjs';
import { checkColdStart } from './checks/cold-start.mjs';
import { checkFirefox } from './checks/firefox.mjs';
import { checkHunt } from './checks/hunt.mjs';
import { checkJsdom } from './checks/jsdom.mjs';
import { checkMissingStories } from './checks/missing-stories.mjs';
import { checkOracle } from './checks/oracle.mjs';
import { checkDevServer, checkStaticBuild } from './checks/pages.mjs';
import { checkReactScripts } from './checks/react-scripts.mjs';
import {
  checkProduction,
  checkRoughVitest,
  checkStoppedAnimation,
  checkTestRunner,
  checkVitest,
} from './checks/runners.mjs';
import { run } from './commands.mjs';
import { JSDOM_PROJECTS } from './jsdom-projects.mjs';
import { PROJECTS as STORYBOOKS } from './projects.mjs';
import { build, buildForProduction, install, installForJsdom, pack } from './set-up.mjs';

const PROJECTS = [...STORYBOOKS, ...JSDOM_PROJECTS];
const isJsdom = (project) => 'options' in project;
const hasVitest = ({ overlays }) => overlays.includes('vitest');

async function checkPackage(_, { tarball }) {
  const place = { folder: ROOT, path: [join(ROOT, 'node_modules/.bin')] };
  await run(place, ['publint', '--strict', await tarball()]);
  // What runs in the browser is published as ES modules only. A setup file is named in a config, and has no exports.
  const options = ['--ignore-rules', 'cjs-resolves-to-esm', '--exclude-entrypoints', 'jest', 'vitest'];
  await run(place, ['attw', await tarball(), ...options]);
}

const only =
  (...names) =>
  (project) =>
    names.includes(project.name);

/** In the order in which they run. The others depend on those that are `needed`. */
const STEPS = {
  package: { run: checkPackage, applies: (project) => project === projects[0] },
  install: { run: install, needed: true },
  'jsdom-install': { run: installForJsdom, needed: true, forJsdom: true },
  jsdom: { run: checkJsdom, forJsdom: true, applies: ({ name }) => name !== 'react-scripts' },
  'react-scripts': { run: checkReactScripts, forJsdom: true, applies: only('react-scripts') },
  types: { run: (project) => run(project, ['tsc']) },
  build: { run: build, needed: true },
  'production-build': { run: buildForProduction, applies: only('sb9-vitest3') },
  'test-runner': { run: checkTestRunner },
  static: { run: checkStaticBuild },
  hunt: { run: checkHunt },
  dev: { run: checkDevServer },
  'cold-start': { run: (project) => checkColdStart(project), applies: ({ overlays }) => overlays.includes('vite') },
  'missing-stories': { run: checkMissingStories, applies: only('sb11', 'sb9-vitest3', 'sb8-git') },
  absolute: { run: checkAbsolutePath },
  vitest: { run: checkVitest, applies: hasVitest },
  'absolute-vitest': { run: checkAbsolutePathInVitest, applies: hasVitest },
  'rough-vitest': { run: checkRoughVitest, applies: only('sb11') },
  animation: { run: checkStoppedAnimation, applies: only('sb9-vitest3', 'sb10-pnpm-compiler', 'sb11') },
  oracle: { run: checkOracle, applies: only('sb8-git', 'sb9-webpack', 'sb11') },
  'act-flag': { run: checkActFlag, applies: only('sb10-pnpm-compiler') },
  production: { run: checkProduction, applies: only('sb9-vitest3') },
  firefox: { run: checkFirefox, applies: (project) => project.name === 'sb11' && 'FIREFOX_PATH' in process.env },
};

const applies = (step, project) => isJsdom(project) === (step.forJsdom ?? false) && (step.applies?.(project) ?? true);

const USAGE = `Usage: npm run test:compat -- [--projects A,B] [--steps A,B] [--keep FOLDER]

  --projects  ${PROJECTS.map(({ name }) => name).join(', ')}
  --steps     ${Object.keys(STEPS).join(', ')}
  --keep      Makes the projects in this folder, or uses those that are there, and leaves them.`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readFlags() {
  const text = { type: 'string' };
  try {
    return parseArgs({ options: { projects: text, steps: text, keep: text } }).values;
  } catch (error) {
    refuse(error.message);
  }
}

function choose(names, list) {
  const unknown = list?.split(',').find((name) => !names.includes(name));
  if (unknown !== undefined) refuse(`There is no "${unknown}".`);
  return names.filter((name) => list?.split(',').includes(name) ?? true);
}

const flags = readFlags();
const steps = choose(Object.keys(STEPS), flags.steps);
const names = choose(
  PROJECTS.map(({ name }) => name),
  flags.projects,
);
const workspace = flags.keep ? resolve(flags.keep) : mkdtempSync(join(tmpdir(), 'act-timeline-compat-'));
if (`${workspace}/`.startsWith(join(ROOT, '/'))) refuse('Inside the checkout, the projects would find its packages.');
mkdirSync(workspace, { recursive: true });

const projects = PROJECTS.filter(({ name }) => names.includes(name)).map((project) => {
  const folder = join(workspace, project.name);
  const owners = project.usesTools ? [folder, join(workspace, 'tools')] : [folder];
  return { ...project, folder, path: owners.map((owner) => join(owner, 'node_modules/.bin')) };
});
let packed;
const shared = { workspace, tarball: () => (packed ??= pack(workspace)) };

await browserPath();
for (const project of projects) {
  for (const name of steps.filter((step) => applies(STEPS[step], project))) {
    const began = Date.now();
    const error = await STEPS[name].run(project, shared).then(
      () => undefined,
      (error) => error,
    );
    console.log(
      `${error ? 'FAILED' : 'passed'}  ${project.name}  ${name}  ${Math.round((Date.now() - began) / 1000)} s`,
    );
    if (!error) continue;
    console.log(error.message);
    process.exitCode = 1;
    if (STEPS[name].needed) break;
  }
}
if (flags.keep || process.exitCode) console.log(`The projects are in ${workspace}`);
else rmSync(workspace, { recursive: true });
