import { patchMethod, undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';
import { startTask } from '../core/tasks';

/** The events of a transaction's requests pass through the transaction, so one task covers them all. */
const TRANSACTION = { success: undefined, error: undefined, complete: 'done', abort: 'failed' } as const;

export const indexedDbProbe: Probe = {
  name: 'IndexedDB',
  install: (recorder) =>
    undoAll([
      ...(['open', 'deleteDatabase'] as const).map((method) =>
        patchMethod(globalThis.IDBFactory?.prototype, method, (original) => {
          return function open(this: IDBFactory, ...args: unknown[]) {
            const request = Reflect.apply(original, this, args) as IDBOpenDBRequest;
            // Another connection can block the request forever.
            const work = { mayHang: true };
            const task = startTask(recorder, {
              type: 'database',
              label: `indexedDB.${method}()`,
              entryPoint: open,
              work,
            });
            task?.listen(request, { upgradeneeded: undefined, blocked: undefined, success: 'done', error: 'failed' });
            return request;
          };
        }),
      ),
      patchMethod(globalThis.IDBDatabase?.prototype, 'transaction', (original) => {
        return function transaction(...args) {
          const opened = original.apply(this, args);
          const label = `IndexedDB transaction on ${[...opened.objectStoreNames].join(', ')}`;
          startTask(recorder, { type: 'database', label, entryPoint: transaction })?.listen(opened, TRANSACTION);
          return opened;
        };
      }),
    ]),
};
