import { recordError } from '../core/errors';
import { listen, undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';

export const errorProbe: Probe = {
  name: 'error',
  install: (recorder) =>
    undoAll([
      listen(window, 'error', (event: ErrorEvent) => {
        const context = recorder.contexts.get();
        const cause = recorder.observe('error', (run) =>
          context?.run === run.key ? context.cause?.()?.id : undefined,
        );
        recordError(recorder, 'uncaught', event.error ?? event.message, cause);
      }),
      listen(window, 'unhandledrejection', ({ reason }: PromiseRejectionEvent) =>
        recordError(recorder, 'rejection', reason),
      ),
    ]),
};
