// Builds dist/. `--no-types` leaves out the declarations, which take most of the time.
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { toJsonSchema } from '@valibot/to-json-schema';
import { build } from 'esbuild';
import { BUNDLES } from './build/bundles.mjs';
import { writeDeclarations } from './build/declarations.mjs';
import { licenceNotices } from './build/licence-notices.mjs';
import { inlineCss, leanSnapshotLibrary } from './build/plugins.mjs';
import { importSource, ROOT } from './source.mjs';

const DIST = join(ROOT, 'dist');
const { values } = parseArgs({ options: { 'no-types': { type: 'boolean' } } });

async function bundle({ from, to, finish = (text) => text, plugins = [], ...options }) {
  const [, name, extension] = /^(.*)(\.\w+)$/.exec(to);
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: { [name]: from },
    outdir: DIST,
    outExtension: { '.js': extension },
    chunkNames: `chunks/${name}-[hash]`,
    bundle: true,
    // Not later: in a linked install Storybook runs react-docgen over dist, and that fails on private class fields.
    target: 'es2021',
    legalComments: 'none',
    metafile: true,
    write: false,
    plugins: [inlineCss, leanSnapshotLibrary, ...plugins],
    ...options,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return {
    files: outputFiles.map(({ path, text }) => ({ path, text: finish(text) })),
    inputs: inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => join(ROOT, path)),
  };
}

async function schemaFile(kind, source, name) {
  const schema = toJsonSchema((await importSource(source))[name], { errorMode: 'throw' });
  const text = `${JSON.stringify({ title: `Act Timeline ${kind}`, ...schema }, null, 2)}\n`;
  return { path: join(DIST, `${kind}.schema.json`), text };
}

const bundles = await Promise.all(BUNDLES.map(bundle));
const files = [
  ...bundles.flatMap(({ files }) => files),
  await schemaFile('trace', 'addon/store/stored-trace.ts', 'StoredTraceSchema'),
  await schemaFile('result', 'addon/cli/json/schema.ts', 'ResultSchema'),
  { path: join(DIST, 'THIRD-PARTY-NOTICES.txt'), text: licenceNotices(bundles.flatMap(({ inputs }) => inputs)) },
];

// Only now that all has compiled, so that a failed build leaves a running Storybook its addon.
await mkdir(DIST, { recursive: true });
for (const name of await readdir(DIST)) if (name !== 'types') await rm(join(DIST, name), { recursive: true });
for (const { path, text } of files) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}
if (!values['no-types']) await writeDeclarations(join(DIST, 'types'));
