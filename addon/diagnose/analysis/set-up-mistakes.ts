// Updates that land outside `act` because of how the project is set up. No change to the test would fix them.
import type { TraceEvent, UpdateEvent } from '../../trace/events';
import type { TraceIndex } from './trace-index';

const isUnconfigured = (index: TraceIndex, step: TraceEvent): boolean =>
  !index.host.bringsTestingLibrary && !index.of('act').some(({ cause }) => cause === step.id);

/** Whether this is a DOM event that the play function dispatched without Storybook's Testing Library. */
export function isRawEvent(index: TraceIndex, trigger: TraceEvent | undefined): boolean {
  if (trigger?.kind !== 'input' || trigger.person || trigger.type.endsWith('Observer')) return false;
  const cause = index.causeOf(trigger);
  if (cause?.kind === 'timer') return cause.sleep === true || /testing-library/.test(cause.package ?? '');
  // user-event dispatches inside act only if React Testing Library has configured its copy of Testing Library.
  if (cause?.kind === 'step' && cause.type === 'user-event') return isUnconfigured(index, cause);
  return cause?.kind === 'phase' || (cause?.kind === 'step' && cause.type === 'group');
}

/** Whether a second copy of Testing Library dispatched this event. The test's own dispatches have a source line. */
export const isFromSecondCopy = (index: TraceIndex, trigger: TraceEvent | undefined): boolean =>
  trigger?.kind === 'input' && !trigger.source && isRawEvent(index, trigger);

/**
 * Whether React warned during one of Testing Library's waits, because it never turned the act flag off. A sound wait
 * turns the flag on again just before the test continues, and an update can land in that gap too.
 */
export function isDuringWaitWithFlagOn(index: TraceIndex, { wait, verdict }: UpdateEvent): boolean {
  return verdict === 'unguarded' && index.get('step', wait)?.keptActFlag === true;
}
