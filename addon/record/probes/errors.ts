import type { EventOf } from '../../trace/events';
import { previewError } from '../preview-value';
import { observe } from '../recording';
import { scopes } from '../scope';

export function recordError(type: EventOf<'error'>['type'], error: unknown, cause?: number): void {
  observe('error', (run) => run.add('error', { type, message: previewError(error, run.secrets), cause }));
}

export function installErrorProbe(): void {
  window.addEventListener('error', (event) => {
    const scope = scopes.get();
    const cause = observe('error', (run) => (scope?.run === run.key ? scope.cause?.()?.id : undefined));
    recordError('uncaught', event.error ?? event.message, cause);
  });
  window.addEventListener('unhandledrejection', (event) => recordError('rejection', event.reason));
}
