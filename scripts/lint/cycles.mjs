import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../source.mjs';

const known = new Map();

const fileOf = (from, name) =>
  name.startsWith('.')
    ? ['.ts', '.tsx', '/index.ts'].map((ending) => resolve(dirname(from), name + ending)).find(existsSync)
    : undefined;

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(file, { mtimeMs, files: importedFiles.flatMap(({ fileName }) => fileOf(file, fileName) ?? []) });
  }
  return known.get(file).files;
}

/** The shortest way of imports from one file to another. */
function wayBetween(from, to) {
  const ways = new Map([[from, [from]]]);
  for (const [file, way] of ways) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
}

/** An ESLint rule. Unlike the `no-cycle` of the import plugins, it counts imports of types too. */
export const noCycle = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      const imported = source && fileOf(context.filename, source.value);
      const way = imported && wayBetween(imported, context.filename);
      if (way)
        context.report({ node: source, message: `A cycle: ${way.map((file) => relative(ROOT, file)).join(' → ')}` });
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
