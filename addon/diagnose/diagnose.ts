import type { Policy } from '../trace/finding';
import type { Trace } from '../trace/trace';
import type { Settings } from './parameters';

const policyOf = ({ test, expect, mistakes }: Settings): Policy => ({
  test,
  ...(expect && { expect }),
  ...(mistakes.length > 0 && { mistakes }),
});

/** The trace with its findings, its explanation and its policy. `settings` is what `readParameters` gave. */
export function diagnose(trace: Trace, settings: Settings): Trace {
  return { ...trace, findings: [], policy: policyOf(settings) };
}
