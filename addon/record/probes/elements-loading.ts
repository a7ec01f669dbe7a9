import type { EventOf } from '../../trace/events';
import type { Context } from '../core/context';
import { clip } from '../core/limits';
import { patchMethod, patchSetter, undoAll } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { startTask, type Task } from '../core/tasks';

type Below = (...args: never[]) => unknown;

/** `complete` turns true a task before `load` is dispatched and then stays true, so we wait this long for the event. */
const UNTIL_EVENT = 100;

const shorten = (url: string): string =>
  /^(?:data|blob):/.test(url) ? clip(url.replace(/[;,].*|(?<=^blob:).*/s, '…'), 40) : url.replace(location.origin, '');

class Loads {
  private readonly loads = new WeakMap<Element, { url: string; task?: Task; stop?: () => void }>();

  constructor(private readonly recorder: Recorder) {}

  private start(element: Element, url: string, facts: Parameters<typeof startTask>[1]): Task | undefined {
    const earlier = this.loads.get(element);
    if (earlier?.url === url && !earlier.task?.hasEnded) return earlier.task;
    earlier?.stop?.();
    earlier?.task?.end('cancelled');
    const task = url ? startTask(this.recorder, facts) : undefined;
    this.loads.set(element, { url, task, stop: task?.listen(element, { load: 'done', error: 'failed' }) });
    return task;
  }

  image(image: HTMLImageElement, entryPoint?: Below, parent?: Context): Task | undefined {
    const { recorder } = this;
    const url = image.src || image.srcset;
    let completeAt: number | undefined;
    return this.start(image, url, {
      type: 'image',
      label: `image ${shorten(url)}`,
      entryPoint,
      parent,
      lazy: true,
      work: {
        mayHang: true,
        isRunning() {
          if (image.complete) return recorder.natives.now() < (completeAt ??= recorder.natives.now()) + UNTIL_EVENT;
          return image.loading !== 'lazy' || isInView(image);
        },
        isListenedTo: () => recorder.isListenedTo!(image, ['load', 'error']),
      },
    });
  }

  /** React sets `src` as an attribute, which bypasses our setter, so we check the images after each commit. */
  onCommit(run: Recording, commit: EventOf<'commit'>): void {
    for (const image of document.images) {
      if (this.loads.get(image)?.url === (image.src || image.srcset)) continue;
      this.image(image, undefined, { ...this.recorder.react!.recentCommit(run, Infinity)!, cause: () => commit });
    }
  }

  /** Webpack loads the chunk for an `import()` through a script element. */
  script(script: HTMLScriptElement, entryPoint: Below): void {
    const work = { mayHang: true, isRunning: () => script.isConnected };
    const task = this.start(script, script.src, {
      type: 'script',
      label: `script ${shorten(script.src)}`,
      entryPoint,
      work,
    });
    if (task) this.recorder.eventContexts.set(script, task.context);
  }
}

function isInView(image: Element): boolean {
  const { top, bottom, width, height } = image.getBoundingClientRect();
  return bottom >= 0 && top <= innerHeight && width + height > 0;
}

/** Records the loading of images and scripts. */
export const loadProbe: Probe = {
  name: 'image',
  install(recorder) {
    const loads = new Loads(recorder);
    const observe = <Result>(work: () => Result): Result | undefined => recorder.observe('image', work);
    return undoAll([
      recorder.onRun((run) => run.on('commit', (commit) => loads.onCommit(run, commit))),
      ...(['src', 'srcset'] as const).map((name) =>
        patchSetter(HTMLImageElement.prototype, name, (image, entryPoint) =>
          observe(() => loads.image(image, entryPoint)),
        ),
      ),
      patchSetter(HTMLScriptElement.prototype, 'src', (script, entryPoint) =>
        observe(() => loads.script(script, entryPoint)),
      ),
      patchMethod(HTMLImageElement.prototype, 'decode', (original) => {
        return function decode() {
          const decoded = original.call(this);
          const label = `decoding of image ${shorten(this.src)}`;
          return (
            startTask(recorder, { type: 'image', label, entryPoint: decode, work: { mayHang: true } })?.endWith(
              decoded,
            ) ?? decoded
          );
        };
      }),
      patchMethod(window, 'createImageBitmap', (original) => {
        return function createImageBitmap(...args) {
          const made = original.apply(this, args);
          return (
            startTask(recorder, {
              type: 'image',
              label: 'createImageBitmap()',
              entryPoint: createImageBitmap,
            })?.endWith(made) ?? made
          );
        };
      }),
    ]);
  },
};
