// Node loads this into each process of a test command that `fix` or `hunt` has started.
import { readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';
import { runJestOnce } from './jest-options';
import { readCopies } from './overlay';
import { ORDERS, requiring, type RunOverrides } from './protocol';
import { dropSnapshotWrites } from './snapshots';
import { vitestArguments } from './vitest-options';

const { env, argv } = process;
const { copies, files, allTests } = JSON.parse(readFileSync(env[ORDERS]!, 'utf8')) as RunOverrides;

// A project script may have replaced NODE_OPTIONS, and the runner's workers need to load this file too.
const own = requiring(fileURLToPath(import.meta.url));
if (!env.NODE_OPTIONS?.includes(own)) env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} ${own}`;
delete env.UPDATE_SNAPSHOT;

readCopies(copies);
dropSnapshotWrites();
syncBuiltinESMExports();
runJestOnce(files, allTests);
if (/(?:^|[\\/])vitest(?:\.mjs)?$/.test(argv[1] ?? '')) argv.push(...vitestArguments(argv.splice(2), files, allTests));
