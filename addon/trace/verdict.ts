export const VERDICTS = ['act', 'awaited', 'free', 'unguarded', 'late'] as const;

/** How an update relates to `act` and to the test, judged at the moment when it was scheduled. */
export type Verdict = (typeof VERDICTS)[number];

export const isProblem = (verdict: Verdict): boolean => verdict === 'unguarded' || verdict === 'late';

export const noVerdicts = (): Record<Verdict, number> => ({ act: 0, awaited: 0, free: 0, unguarded: 0, late: 0 });
