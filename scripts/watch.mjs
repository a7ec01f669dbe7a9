// `npm run watch`: builds dist/, without the declarations, whenever the source changes.
import { watch } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './source.mjs';
import { stopOnSignals } from './test/processes.mjs';
import { stage } from './test/stages.mjs';

/** An editor or a formatter writes several files at once. */
const DEBOUNCE_MS = 100;

const build = () => stage('build the addon', ['scripts/build.mjs', '--no-types']);

stopOnSignals();
let building = build();
let timer;
for (const folder of ['addon', 'test-runner']) {
  watch(join(ROOT, folder), { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(() => (building = building.then(build)), DEBOUNCE_MS);
  });
}
