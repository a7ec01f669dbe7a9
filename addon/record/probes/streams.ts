import { patchConstructor, patchMethod, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { startTask, type Task } from '../core/tasks';

type Below = (...args: never[]) => unknown;
type Reader = { read(...args: unknown[]): Promise<unknown> };

/** If a stream sends nothing for this long, we assume that it is only being kept open. */
const SILENCE = 1_000;

class Streams {
  /** The task for each reader, iterator or destination. */
  private readonly tasks = new WeakMap<object, Task | undefined>();

  constructor(private readonly recorder: Recorder) {}

  /** Returns the task for this reader. One task covers all of its chunks. */
  taskOf(reader: object, entryPoint: Below): Task | undefined {
    if (!this.tasks.has(reader))
      this.tasks.set(reader, startTask(this.recorder, { type: 'stream', label: 'stream', entryPoint }));
    const task = this.tasks.get(reader);
    if (task?.run) {
      task.change({ end: undefined, outcome: undefined });
      task.work.openEnded = { since: task.run.now(), longest: SILENCE };
      task.run.work.add(task.work);
    }
    return task;
  }

  read<Result>(reader: object, chunk: Promise<Result>, entryPoint: Below): Promise<Result> {
    const task = this.taskOf(reader, entryPoint);
    if (!task) return chunk;
    // The task ends with each chunk and the next read reopens it, since an application may not read to the end.
    return task.endWith(chunk);
  }

  /** Wraps a sink so that its methods run in the context of the stream that is piped into it. */
  watchSink(sink: UnderlyingSink, destination: () => object): UnderlyingSink {
    const methods = (['start', 'write', 'close', 'abort'] as const).flatMap((name) => {
      const method = sink[name] as Below | undefined;
      if (typeof method !== 'function') return [];
      const watched = (...args: unknown[]): unknown => {
        const call = (): unknown => Reflect.apply(method, sink, args);
        const task =
          name !== 'start' && this.tasks.get(destination())?.hasEnded === false
            ? this.taskOf(destination(), watched)
            : undefined;
        return task ? this.recorder.contexts.within(task.context, call) : call();
      };
      return [[name, { value: watched }] as const];
    });
    return Object.create(sink, Object.fromEntries(methods));
  }
}

function watchReader(streams: Streams, name: string): Undo {
  const prototype = (Reflect.get(globalThis, name) as { prototype: Reader } | undefined)?.prototype;
  return patchMethod(prototype, 'read', (original) => {
    return function read(...args) {
      return streams.read(this, original.apply(this, args), read);
    };
  });
}

/** Records reads through `for await`. */
function watchIterator(streams: Streams): Undo {
  const iterator = (new ReadableStream() as Partial<AsyncIterable<unknown>>)[Symbol.asyncIterator]?.();
  return patchMethod(iterator && (Object.getPrototypeOf(iterator) as AsyncIterator<unknown>), 'next', (original) => {
    return function next(...args) {
      return streams.read(this, original.apply(this, args), next);
    };
  });
}

export const streamProbe: Probe = {
  name: 'stream',
  install(recorder) {
    if (typeof ReadableStream === 'undefined') return undoAll([]);
    const streams = new Streams(recorder);
    return undoAll([
      watchReader(streams, 'ReadableStreamDefaultReader'),
      watchReader(streams, 'ReadableStreamBYOBReader'),
      watchIterator(streams),
      patchMethod(ReadableStream.prototype, 'pipeTo', (original) => {
        return function pipeTo(...args) {
          const task = args[0] instanceof WritableStream ? streams.taskOf(args[0], pipeTo) : undefined;
          const piped = original.apply(this, args);
          return task?.endWith(piped) ?? piped;
        };
      }),
      patchConstructor<WritableStream>('WritableStream', ([sink, ...rest], build) => {
        const isSink = typeof sink === 'object' && sink !== null;
        const stream: WritableStream = build([isSink ? streams.watchSink(sink, () => stream) : sink, ...rest]);
        return stream;
      }),
    ]);
  },
};
