// Node loads this into each process of a test command that `run`, `fix` or `hunt` has started.
import { appendFileSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';
import { changeJestConfig } from './jest-config';
import { jestOnce, WITHOUT_WATCH } from './jest-options';
import { readCopies } from './overlay';
import { ADDED, ORDERS, requiring, RUN, type RunOverrides } from './protocol';
import { jestWithSetupFile, vitestWithSetupFile } from './setup-file';
import { dropSnapshotWrites } from './snapshots';
import { vitestArguments, withoutWatch } from './vitest-options';

const { env, argv } = process;
const isVitest = /(?:^|[\\/])vitest(?:\.mjs)?$/.test(argv[1] ?? '');

/** `fix` and `hunt` run the tests many times, and may change nothing in the project. */
function runWith({ copies, files, allTests }: RunOverrides): void {
  delete env.UPDATE_SNAPSHOT;
  readCopies(copies);
  dropSnapshotWrites();
  syncBuiltinESMExports();
  changeJestConfig(jestOnce(files, allTests));
  if (isVitest) argv.push(...vitestArguments(argv.splice(2), files, allTests));
}

/** `run` leaves the command as it is, except that it has to end. */
function runOnce(): void {
  changeJestConfig({ options: (options) => ({ ...options, ...WITHOUT_WATCH }) });
  if (isVitest) argv.push(...withoutWatch(argv.splice(2)));
}

function noteAdded(hadLine: boolean): void {
  try {
    appendFileSync(env[ADDED]!, hadLine ? '' : 'added\n');
  } catch {
    // A daemon can outlive the command that started it.
  }
}

if (env[ORDERS] ?? env[RUN]) {
  // A project script may have replaced NODE_OPTIONS, and the runner's workers need to load this file too.
  const own = requiring(fileURLToPath(import.meta.url));
  if (!env.NODE_OPTIONS?.includes(own)) env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} ${own}`;
  if (env[ORDERS]) runWith(JSON.parse(readFileSync(env[ORDERS], 'utf8')) as RunOverrides);
  else runOnce();
  changeJestConfig(jestWithSetupFile(noteAdded));
  if (isVitest) void vitestWithSetupFile(argv[1]!, noteAdded);
}
