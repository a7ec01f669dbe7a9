import { expect, it } from 'vitest';
import type { Trace } from '../trace/trace';
import { sample, SEARCH } from './samples/search';
import { statusOf } from './status';

it.each<[Partial<Trace>, string]>([
  [{}, 'Clean'],
  [{ status: 'running' }, 'Recording'],
  [{ status: 'aborted' }, 'Interrupted'],
  [{ status: 'failed' }, 'Failed'],
  [{ findings: SEARCH.findings }, '1 finding'],
  [{ unobserved: [{ reason: 'Production React.', fix: '' }] }, 'Not observed'],
  [{ cut: 1 }, 'Incomplete'],
  [{ experiment: 'Offline.' }, 'Experiment'],
  [{ policy: { test: 'todo', mistakes: ['Unknown key.'] } }, 'Check parameters'],
  [{ policy: { test: 'off' } }, 'Not checked'],
  [{ counts: SEARCH.counts }, 'No findings'],
])('%j stands as %s', (change, text) => expect(statusOf(sample([], change)).text).toBe(text));
