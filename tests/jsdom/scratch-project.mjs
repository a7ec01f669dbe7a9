import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Project } from './project.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const NAME = 'storybook-addon-act-timeline';

/** A project with links to this checkout's packages, and a copy of the built addon, as an install would have. */
export function scratchProject(
  runner,
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'act-timeline-test-'))),
  checkout = ROOT,
) {
  const modules = join(folder, 'node_modules');
  mkdirSync(join(modules, NAME), { recursive: true });
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (name !== NAME && !name.startsWith('.'))
      symlinkSync(join(ROOT, 'node_modules', name), join(modules, name), 'junction');
  }
  for (const name of ['dist', 'package.json'])
    cpSync(join(checkout, name), join(modules, NAME, name), { recursive: true });
  return new Project(folder, { runner });
}
