/** Set to 1, the tests print nothing of ours. Traces are stored and findings fail tests as before. */
const QUIET = 'ACT_TIMELINE_QUIET';

export const isQuiet = (): boolean => !/^(|0|false)$/.test(process.env[QUIET] ?? '');
