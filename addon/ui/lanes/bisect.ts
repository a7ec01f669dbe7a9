/** The first place, from `low` on, in an ascending list whose number is at least `value`; its length if none is. */
export function bisect(sorted: ArrayLike<number>, value: number, low = 0): number {
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
