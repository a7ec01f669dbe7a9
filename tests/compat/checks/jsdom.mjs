import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../../jsdom/project.mjs';
import { checksFor, LONG_CHECKS } from '../../jsdom/checks.mjs';

/** Runs the checks that `npm test` and `npm run test:runs` run with the checkout's own Jest and Vitest. */
export async function checkJsdom({ folder, options, usesTools }, { workspace }) {
  for (const name of ['storybook', 'playwright']) assert.ok(!existsSync(join(folder, 'node_modules', name)), name);
  const node = usesTools ? join(workspace, 'tools/node_modules/.bin/node') : undefined;
  const project = new Project(folder, { ...options, node });
  const failures = [];
  for (const [name, check] of [...checksFor(options.runner), ...LONG_CHECKS])
    await check(project).catch((error) => failures.push(`✗ ${name}: ${error.message}`));
  assert.ok(failures.length === 0, failures.join('\n\n'));
}
