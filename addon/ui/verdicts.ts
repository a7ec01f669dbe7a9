import type { Verdict } from '../trace/verdict';

/** Each verdict's shape, in a square from -6 to 6, and its meaning. The shapes distinguish verdicts without colour. */
export const VERDICT_KEY: Record<Verdict, { shape: string; meaning: string }> = {
  act: {
    shape: 'M-4-4h8v8h-8z',
    meaning: 'Inside act: a render, a Testing Library event or an explicit act.',
  },
  awaited: {
    shape: 'M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z',
    meaning: 'Outside act, while the test was waiting in findBy, waitFor or userEvent, which is fine.',
  },
  free: {
    shape: 'M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0zM-2.8 0a2.8 2.8 0 1 1 5.6 0a2.8 2.8 0 1 1-5.6 0z',
    meaning: 'No test was running, or the user caused it.',
  },
  unguarded: {
    shape: 'M0-5.5 5.8 4.5H-5.8z',
    meaning: 'A problem: the test was running, with no act and no wait open.',
  },
  late: {
    shape: 'M0-6 6 0 0 6-6 0z',
    meaning: 'A problem: the test had already returned, and never saw it.',
  },
};
