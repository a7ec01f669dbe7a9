import { currentContext } from '../core/causes';
import { patchValue } from '../core/patch';
import type { Probe } from '../core/recorder';
import { startTask } from '../core/tasks';

/** `import()` cannot be patched. A host that can rewrite modules passes each call's promise to this global. */
export const IMPORT_GLOBAL = '__ACT_TIMELINE_IMPORT__';

export const importProbe: Probe = {
  name: 'import',
  install: (recorder) =>
    patchValue(globalThis, IMPORT_GLOBAL, function follow(module: Promise<unknown>, name = '…') {
      // An import with no known cause is the host loading its own modules or the stories.
      if (!recorder.run || currentContext(recorder).unknown) return module;
      const label = `import(${name})`;
      return (
        startTask(recorder, { type: 'script', label, entryPoint: follow, work: { mayHang: true } })?.endWith(module) ??
        module
      );
    }),
};
