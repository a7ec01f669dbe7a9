/** The first index from `low` whose number is at least `value`, or the list's length if there is none. */
export function bisect(sorted: ArrayLike<number>, value: number, low = 0): number {
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
