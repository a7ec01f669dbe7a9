import { patchMethod } from '../core/patch';
import type { Probe } from '../core/recorder';
import { startTask } from '../core/tasks';

interface Scheduler {
  postTask(callback: () => unknown, options?: { delay?: number }): Promise<unknown>;
}

export const postTaskProbe: Probe = {
  name: 'postTask',
  install: (recorder) =>
    patchMethod(
      (Reflect.get(globalThis, 'Scheduler') as { prototype: Scheduler } | undefined)?.prototype,
      'postTask',
      (original) => {
        return function postTask(callback, ...rest) {
          const { run } = recorder;
          const work = { due: (run?.now() ?? 0) + (Number(rest[0]?.delay) || 0) };
          const facts = { type: 'scheduler', label: 'scheduler.postTask()', entryPoint: postTask, work } as const;
          const task = typeof callback === 'function' ? startTask(recorder, facts) : undefined;
          if (!task) return original.call(this, callback, ...rest);
          return task.endWith(original.call(this, () => task.endIn(callback), ...rest));
        };
      },
    ),
};
