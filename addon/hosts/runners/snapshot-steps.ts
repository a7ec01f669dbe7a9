// An inline snapshot finds its line from the stack, so its matcher must not be wrapped. Both runners pass every snapshot
// on to `match` of the file's snapshot state, which has no such limit.
import { currentContext } from '../../record/core/causes';
import { member } from '../../record/core/member';
import { patchMethod } from '../../record/core/patch';
import type { Recorder } from '../../record/core/recorder';
import { captureStack } from '../../record/core/site';
import { closeStep, openStep, takesSteps } from '../../record/core/steps';

export interface SnapshotState {
  match(options: { isInline?: boolean; received?: unknown }): { pass: boolean };
}

/** An element, its HTML or the tree of `react-test-renderer`. */
const isOfPage = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.startsWith('<')
    : value instanceof Node || member(value, '$$typeof') === Symbol.for('react.test.json');

const watched = new WeakSet<SnapshotState>();

/** Records each snapshot assertion as a step. Jest goes on after a mismatch, so we read the result. */
export function watchSnapshots(recorder: Recorder, state: SnapshotState | undefined): void {
  if (!state || watched.has(state)) return;
  watched.add(state);
  patchMethod(state, 'match', (original) => {
    return function match(options) {
      const result = original.call(this, options);
      recorder.observe('step', (run) => {
        const parent = currentContext(recorder);
        if (run.checks.called) run.checks.called.throwing = true;
        if (!takesSteps(parent)) return;
        const label = `expect(…).toMatch${options.isInline ? 'Inline' : ''}Snapshot()`;
        const step = openStep(run, parent, { type: 'assertion', name: 'snapshot', label }, captureStack(match));
        run.checks.add(run, step, { of: isOfPage(options.received) ? 'snapshot' : 'value' });
        closeStep(run, step, result.pass ? undefined : { error: 'Snapshot mismatch' });
      });
      return result;
    };
  });
}
