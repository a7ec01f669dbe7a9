// In a monorepo Storybook writes `getAbsolutePath(name)` into main.ts, and then finds the addon without its `exports`.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { attempt } from '../commands.mjs';
import { NAME, withAddonEntry } from '../set-up.mjs';
import { checkColdStart } from './cold-start.mjs';
import { essences, readTraces } from './traces.mjs';

const absolutePath = ({ folder }) =>
  dirname(createRequire(join(folder, 'package.json')).resolve(`${NAME}/package.json`));

export const checkAbsolutePath = (project) => checkColdStart(project, absolutePath(project));

/** The traces are in the folder that the option names, so the options have reached the preset. */
export async function checkAbsolutePathInVitest(project) {
  const [main, out] = ['.storybook/main.ts', 'absolute-out'].map((name) => join(project.folder, name));
  const original = readFileSync(main, 'utf8');
  const entry = { name: absolutePath(project), options: { vitest: { outputDir: 'absolute-out' } } };
  writeFileSync(main, withAddonEntry(original, entry));
  rmSync(join(project.folder, 'node_modules/.cache/storybook'), { recursive: true, force: true });
  try {
    const { output } = await attempt(project, ['vitest', 'run', 'src/Faulty', '-t', 'Ends Early']);
    expect(output).toContain('Act Timeline failed Faulty / Ends Early');
    expect(output).not.toMatch(/reloading|unexpectedly reloaded|Failed to resolve dependency: .*act-timeline/);
    expect(essences(readTraces(join(out, 'traces')))).toMatchObject({
      'faulty--ends-early': { unobserved: [], findings: ['late-update src/Saver.tsx Saver saved'] },
    });
  } finally {
    writeFileSync(main, original);
    rmSync(out, { recursive: true, force: true });
  }
}
