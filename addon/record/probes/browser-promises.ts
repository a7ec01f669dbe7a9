import { here, UNKNOWN } from '../origin';
import { patchMethod } from '../patch';
import { active, observe, type Work } from '../recording';
import { resumeIn } from '../scope';
import { captureStack, type Stack } from '../site';

const BODY = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'];

/** Promises that the browser resolves by itself, soon, in a later task. axios reads a cookie before each request. */
const BRIEF: Record<string, string[]> = {
  Response: BODY,
  Request: BODY,
  Blob: BODY,
  CookieStore: ['get', 'getAll', 'set', 'delete'],
  SubtleCrypto: [
    'decrypt',
    'deriveBits',
    'deriveKey',
    'digest',
    'encrypt',
    'exportKey',
    'generateKey',
    'importKey',
    'sign',
    'verify',
  ],
  CacheStorage: ['open', 'match'],
  Cache: ['match', 'put', 'delete'],
  Permissions: ['query'],
  Scheduler: ['yield'],
};

/** These may wait for a person, a network or forever, so they keep no settle window open. */
const OPEN_ENDED: Record<string, string[]> = {
  ReadableStreamDefaultReader: ['read'],
  Clipboard: ['read', 'readText', 'write', 'writeText'],
  HTMLImageElement: ['decode'],
  FontFaceSet: ['load'],
  Scheduler: ['postTask'],
};

/** The same outcome, with continuations that keep the caller's scope. `call` names it as pending work. */
export function carryScope<Value>(promise: Promise<Value>, call?: string, begun?: Stack): Promise<Value> {
  const scope = observe('promise', here) ?? UNKNOWN;
  if (scope === UNKNOWN) return promise;
  const work: Work = { call, repeating: scope.repeating };
  const pending =
    call && (scope.owner === 'app' || scope.owner === 'play') && !scope.stale ? active.run?.work : undefined;
  pending?.add(work);
  return resumeIn({ ...scope, fiber: undefined, carrier: false, begun }, promise, () => pending?.delete(work));
}

export function installPromiseProbe(): void {
  for (const table of [BRIEF, OPEN_ENDED]) {
    for (const [name, methods] of Object.entries(table)) {
      const owner = Reflect.get(window, name) as { prototype: Record<string, () => Promise<unknown>> } | undefined;
      for (const method of methods) {
        const call = table === BRIEF ? `${name}.${method}()` : undefined;
        patchMethod(owner?.prototype, method, (original) => {
          return function carried(...args) {
            const begun = name === 'CookieStore' && active.run ? captureStack(carried) : undefined;
            return carryScope(original.apply(this, args), call, begun);
          };
        });
      }
    }
  }
}
