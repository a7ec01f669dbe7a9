/** Orders two lists of numbers by the first place in which they differ. */
export const compareScores = (a: readonly number[], b: readonly number[]): number =>
  a.map((value, at) => value - b[at]!).find(Boolean) ?? 0;
