import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { aroundFsCalls } from './fs-calls';
import type { RunOverrides } from './protocol';

/** Redirects reads of edited files to their copies, so that we can run an edit without changing the user's files. */
export function readCopies(copies: RunOverrides['copies']): void {
  function copyOf(path: unknown): unknown {
    const name = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path;
    return typeof name === 'string' && Object.hasOwn(copies, resolve(name)) ? copies[resolve(name)] : path;
  }
  if (Object.keys(copies).length > 0)
    aroundFsCalls(['readFile'], (call, [path, ...rest]) => call(copyOf(path), ...rest));
}
