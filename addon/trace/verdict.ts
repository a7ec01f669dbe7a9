export const VERDICTS = ['act', 'awaited', 'free', 'unguarded', 'late'] as const;

/** Where an update landed, judged at the moment it was scheduled. */
export type Verdict = (typeof VERDICTS)[number];

export const isProblem = (verdict: Verdict): boolean => verdict === 'unguarded' || verdict === 'late';

export const noVerdicts = (): Record<Verdict, number> => ({ act: 0, awaited: 0, free: 0, unguarded: 0, late: 0 });
