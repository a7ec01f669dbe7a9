import { patchMethod, undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';
import { startTask, type Task } from '../core/tasks';

const READS = ['readAsArrayBuffer', 'readAsBinaryString', 'readAsDataURL', 'readAsText'] as const;

/** Records the reading and creation of files and blobs. */
export const fileProbe: Probe = {
  name: 'file',
  install(recorder) {
    const readings = new WeakMap<FileReader, { task: Task; stop(): void }>();
    return undoAll([
      ...READS.map((method) =>
        patchMethod(globalThis.FileReader?.prototype, method, (original) => {
          return function read(this: FileReader, ...args: unknown[]) {
            Reflect.apply(original, this, args);
            // A listener of the previous read may have started this read. The previous read then gets no `loadend`.
            const earlier = readings.get(this);
            earlier?.stop();
            earlier?.task.end();
            const task = startTask(recorder, { type: 'file', label: `FileReader.${method}()`, entryPoint: read });
            const events = { loadstart: undefined, progress: undefined, load: undefined, loadend: 'done' } as const;
            if (task)
              readings.set(this, { task, stop: task.listen(this, { ...events, error: 'failed', abort: 'cancelled' }) });
          };
        }),
      ),
      ...(['arrayBuffer', 'bytes', 'text'] as const).map((method) =>
        patchMethod(globalThis.Blob?.prototype, method, (original) => {
          return function read(this: Blob) {
            const result = Reflect.apply(original, this, []) as Promise<never>;
            return (
              startTask(recorder, { type: 'file', label: `Blob.${method}()`, entryPoint: read })?.endWith(result) ??
              result
            );
          };
        }),
      ),
      patchMethod(globalThis.HTMLCanvasElement?.prototype, 'toBlob', (original) => {
        return function toBlob(callback, ...rest) {
          if (typeof callback !== 'function') return original.call(this, callback, ...rest);
          original.call(this, (blob) => (task ? task.endIn(() => callback(blob)) : callback(blob)), ...rest);
          const task = startTask(recorder, { type: 'file', label: 'canvas.toBlob()', entryPoint: toBlob });
        };
      }),
    ]);
  },
};
