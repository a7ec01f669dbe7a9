import type { Trace } from '../trace/trace';
import { plural } from './format';

interface Status {
  text: string;
  tone: 'good' | 'plain' | 'warn' | 'error';
}

/** A run's status in a word or two. It is only clean if it was fully observed and not experimented on. */
export function statusOf(trace: Trace): Status {
  const { status, findings, unobserved, counts } = trace;
  if (status === 'running') return { text: 'Recording', tone: 'plain' };
  if (status === 'aborted') return { text: 'Interrupted', tone: 'plain' };
  if (trace.experiment) return { text: 'Experiment', tone: 'plain' };
  if (status === 'failed') return { text: 'Failed', tone: 'error' };
  if (findings.length > 0) {
    const severe = findings.some(({ severity }) => severity === 'error');
    return { text: plural(findings.length, 'finding'), tone: severe ? 'error' : 'warn' };
  }
  if (unobserved.length > 0) return { text: 'Not observed', tone: 'warn' };
  if (trace.cut) return { text: 'Incomplete', tone: 'warn' };
  if (trace.policy?.mistakes?.length) return { text: 'Check parameters', tone: 'warn' };
  if (trace.policy?.test === 'off') return { text: 'Not checked', tone: 'plain' };
  if (counts.unguarded + counts.late > 0) return { text: 'No findings', tone: 'plain' };
  return { text: 'Clean', tone: 'good' };
}
