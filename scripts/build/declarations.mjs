import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../source.mjs';
import { plainTypes } from './plain-types.mjs';

const CONFIG = join(ROOT, 'scripts/build/tsconfig.types.json');
const RELATIVE_IMPORT = /(from |import\(?\s*)(['"])(\.[^'"]*)\2/g;
const COMMON_JS = ['test-runner/index.ts', 'addon/preset.ts', 'addon/test.ts'];

function fail(diagnostic) {
  throw new Error(`The declarations do not compile: ${ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n')}`);
}

function declarationOf(program, file) {
  let text;
  const { diagnostics } = program.emit(program.getSourceFile(file), (_, written) => (text = written));
  diagnostics.forEach(fail);
  return text;
}

/** Writes the entry points' declarations, and those that they import, into `folder`. */
export async function writeDeclarations(folder) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(CONFIG, {}, host);
  const program = ts.createProgram(fileNames, options);
  const plain = plainTypes(program);
  await rm(folder, { recursive: true, force: true });

  const needed = new Set(fileNames);
  for (const file of needed) {
    // Node's resolution wants extensions.
    const text = (plain.get(file) ?? declarationOf(program, file)).replace(RELATIVE_IMPORT, (_, lead, quote, name) => {
      const ending = ['.ts', '.tsx', '/index.ts'].find((one) => existsSync(join(dirname(file), name + one)));
      needed.add(program.getSourceFile(join(dirname(file), name + ending)).fileName);
      return `${lead}${quote}${name}${ending.replace(/\.tsx?$/, '.js')}${quote}`;
    });
    const stem = join(folder, relative(ROOT, file).replace(/\.tsx?$/, ''));
    await mkdir(dirname(stem), { recursive: true });
    await writeFile(`${stem}.d.ts`, text);
    if (COMMON_JS.some((entry) => file.endsWith(`/${entry}`))) await writeFile(`${stem}.d.cts`, text);
  }
}
