// The setup file that `run`, `fix` and `hunt` add to Vitest. The addon may be installed where `vitest` does not resolve.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve } from 'node:path';
import { VITEST_FOLDER } from './hosts/preload/protocol';
import { load, setUp } from './hosts/vitest/set-up';

const folder = process.env[VITEST_FOLDER]!;
const ownPath = fileURLToPath(import.meta.url);
const loadPart = (name: string): ReturnType<typeof load> => load(pathToFileURL(`${folder}/dist/${name}.js`).href);
const vitest = await loadPart('index');
const runner = await setUp(vitest, loadPart);

// Node runs this module only once, but with `isolate: false` a worker runs many test files.
const { importFile } = runner;
runner.importFile = function (path, kind) {
  return resolve(path) === ownPath ? setUp(vitest, loadPart) : importFile.call(this, path, kind);
};
