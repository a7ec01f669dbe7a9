import { execFile } from 'node:child_process';
import { copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../source.mjs';

const { resolve } = createRequire(import.meta.url);

/** Node's resolution wants extensions, and users do not have valibot, from whose types the trace's are inferred. */
function portable(text, file, folder) {
  return text.replace(/(from |import\(?\s*)(['"])(\.[^'"]*|valibot)\2/g, (_, lead, quote, name) => {
    const isFolder = existsSync(join(dirname(file), name, 'index.d.ts'));
    const valibot = `./${relative(dirname(file), join(folder, 'valibot.js')).replaceAll(sep, '/')}`;
    return `${lead}${quote}${name === 'valibot' ? valibot : `${name}${isFolder ? '/index' : ''}.js`}${quote}`;
  });
}

/** Writes the entry points' declarations, and what they import, into `folder`. */
export async function writeDeclarations(folder) {
  await rm(folder, { recursive: true, force: true });
  const args = [resolve('typescript/bin/tsc'), '-p', join(ROOT, 'scripts/build/tsconfig.types.json')];
  await promisify(execFile)(process.execPath, args).catch((error) => {
    throw new Error(`The declarations do not compile:\n${error.stdout}`);
  });
  for (const name of await readdir(folder, { recursive: true })) {
    const file = join(folder, name);
    if (name.endsWith('.d.ts')) await writeFile(file, portable(await readFile(file, 'utf8'), file, folder));
  }
  await copyFile(join(dirname(resolve('valibot')), 'index.d.mts'), join(folder, 'valibot.d.ts'));
  // These entry points are CommonJS.
  for (const entry of ['test-runner/index', 'addon/preset']) {
    await copyFile(join(folder, `${entry}.d.ts`), join(folder, `${entry}.d.cts`));
  }
}
