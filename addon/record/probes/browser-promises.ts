import { here, resumeIn } from '../core/causes';
import { UNKNOWN } from '../core/context';
import { patchMethod, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { captureStack, type Stack } from '../core/site';
import type { Work } from '../core/work';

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

/** These may wait for the user, a network or forever, so they keep no settle window open. */
const OPEN_ENDED: Record<string, string[]> = {
  ReadableStreamDefaultReader: ['read'],
  Clipboard: ['read', 'readText', 'write', 'writeText'],
  HTMLImageElement: ['decode'],
  FontFaceSet: ['load'],
  Scheduler: ['postTask'],
};

/** The same outcome, with continuations that keep the caller's context. `call` names it as pending work. */
export function carryContext<Value>(
  recorder: Recorder,
  promise: Promise<Value>,
  call?: string,
  begun?: Stack,
): Promise<Value> {
  const context = recorder.observe('promise', () => here(recorder)) ?? UNKNOWN;
  if (context.unknown) return promise;
  const work: Work = { call, repeating: context.repeating };
  const isStorys = (context.owner === 'app' || context.owner === 'play') && !context.stale;
  const pending = call && isStorys ? recorder.run?.work : undefined;
  pending?.add(work);
  return resumeIn(recorder, { ...context, fiber: undefined, carrier: false, begun }, promise, () =>
    pending?.delete(work),
  );
}

function watchMethod(recorder: Recorder, name: string, method: string, call: string | undefined): Undo {
  const owner = Reflect.get(window, name) as { prototype: Record<string, () => Promise<unknown>> } | undefined;
  return patchMethod(owner?.prototype, method, (original) => {
    return function carried(...args) {
      const begun = name === 'CookieStore' && recorder.run ? captureStack(carried) : undefined;
      return carryContext(recorder, original.apply(this, args), call, begun);
    };
  });
}

export const promiseProbe: Probe = {
  name: 'promise',
  install: (recorder) =>
    undoAll(
      [BRIEF, OPEN_ENDED].flatMap((table) =>
        Object.entries(table).flatMap(([name, methods]) =>
          methods.map((method) =>
            watchMethod(recorder, name, method, table === BRIEF ? `${name}.${method}()` : undefined),
          ),
        ),
      ),
    ),
};
