// Node loads this into each process of a test command. There the edited files read as their edited text, and cannot be
// written, so that an edit is run without ever being on the user's disk.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OVERLAY } from './protocol';

type Methods = Record<string, (path: unknown, ...rest: unknown[]) => unknown>;

/** The path of each copy, by that of its original. */
const copies = JSON.parse(fs.readFileSync(process.env[OVERLAY]!, 'utf8')) as Record<string, string>;

function copyOf(path: unknown): unknown {
  const name = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path;
  return typeof name === 'string' && Object.hasOwn(copies, resolve(name)) ? copies[resolve(name)] : path;
}

// A runner writes a test file to add an inline snapshot.
for (const [owner, names] of [
  [fs, ['readFile', 'readFileSync', 'writeFile', 'writeFileSync']],
  [fs.promises, ['readFile', 'writeFile']],
] as unknown as [Methods, string[]][]) {
  for (const name of names)
    owner[name] = new Proxy(owner[name]!, {
      apply: (target, self, [path, ...rest]) => target.call(self, copyOf(path), ...rest),
    });
}
syncBuiltinESMExports();
