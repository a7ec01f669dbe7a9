/** The most that one story keeps. If it exceeds either limit, we drop some of its frames. */
export const BUDGET = { frames: 200, characters: 4_000_000 };

/** A bound on memory until the frames are packed and their real size is known. */
const MAX_WEIGHT = 1_000_000;

interface Shot<Screen> {
  commit: number;
  at: number;
  screen: Screen;
  /** The number of nodes that differ from the previous snapshot. */
  weight: number;
}

/** A story's DOM snapshots, kept within the budget. */
export class SnapshotBuffer<Screen> {
  shots: Shot<Screen>[] = [];
  /** An upper bound on the snapshots that were left out, since a skipped commit may have changed nothing. */
  thinned = 0;
  /** In a burst, only every nth change is captured. This n grows each time that the buffer is thinned. */
  stride = 1;
  private weight = 0;

  add(shot: Shot<Screen>): void {
    if (shot.screen === this.shots.at(-1)?.screen) return;
    this.shots.push(shot);
    this.weight += shot.weight;
    if (this.shots.length > BUDGET.frames || (this.weight > MAX_WEIGHT && this.shots.length > 2)) this.thin();
  }

  /**
   * Keeps the first and last snapshots and, from each pair in between, the one that stayed on screen longer. With only
   * two snapshots left, it keeps the last, and with one it keeps none.
   */
  thin(): void {
    const { shots } = this;
    const stay = (place: number) => shots[place + 1]!.at - shots[place]!.at;
    const kept = shots.length > 2 ? [shots[0]!] : [];
    for (let place = 1; place + 2 < shots.length; place += 2) {
      kept.push(shots[stay(place + 1) > stay(place) ? place + 1 : place]!);
    }
    if (shots.length > 1) kept.push(shots.at(-1)!);
    this.thinned += shots.length - kept.length;
    this.stride *= 8;
    this.weight = kept.reduce((sum, { weight }) => sum + weight, 0);
    this.shots = kept;
  }
}
