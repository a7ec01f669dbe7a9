import { currentContext } from '../core/causes';
import { UNKNOWN, type Context } from '../core/context';
import { followPromise } from '../core/follow-promise';
import { patchMethod, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { captureStack, type Stack } from '../core/site';
import { isStoryCode } from '../core/tasks';
import type { Work } from '../core/work';
import { noteBody } from './live-request';

const BODY = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'];

/**
 * Promises that the browser resolves by itself in a later task. `CookieStore` is here because axios reads a cookie
 * before each request.
 */
const BRIEF: Record<string, string[]> = {
  Response: BODY,
  Request: BODY,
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
  OffscreenCanvas: ['convertToBlob'],
  StorageManager: ['estimate', 'persisted'],
};

/** These promises may wait for the user, for a network or forever, so they do not keep the settle window open. */
const OPEN_ENDED: Record<string, string[]> = {
  Clipboard: ['read', 'readText', 'write', 'writeText'],
  FontFaceSet: ['load'],
  FontFace: ['load'],
  HTMLMediaElement: ['play'],
  MediaDevices: ['enumerateDevices', 'getUserMedia'],
};

/** Returns the same promise, whose continuations keep the caller's context. `call` lists it as pending work. */
export function carryContext<Value>(
  recorder: Recorder,
  promise: Promise<Value>,
  call?: string,
  begun?: Stack,
): Promise<Value> {
  const context = recorder.observe('promise', () => currentContext(recorder)) ?? UNKNOWN;
  if (context.unknown) return promise;
  const work: Work = { call, repeating: context.repeating };
  const pending = call && isStoryCode(context) ? recorder.run?.work : undefined;
  pending?.add(work);
  const resumed: Context = { ...context, fiber: undefined, isSchedulerTask: false, begun };
  return followPromise(recorder, promise, resumed, {
    onSettled(isFulfilled, value) {
      pending?.delete(work);
      if (isFulfilled && call?.startsWith('Response.')) noteBody(recorder, context, value);
    },
  });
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
