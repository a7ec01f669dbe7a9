/** The most that one story keeps. If it exceeds either limit, we drop some of its frames. */
export const BUDGET = { frames: 200, characters: 4_000_000 };

/** A bound on memory until the frames are packed and their real size is known. */
const MAX_WEIGHT = 1_000_000;

interface Snapshot<Screen> {
  commit: number;
  at: number;
  screen: Screen;
  /** The number of nodes that differ from the previous snapshot. */
  weight: number;
}

/** A story's DOM snapshots, kept within the budget. */
export class SnapshotBuffer<Screen> {
  snapshots: Snapshot<Screen>[] = [];
  /** An upper bound on the snapshots that were left out, since a skipped commit may have changed nothing. */
  thinned = 0;
  /** In a burst, only every nth change is captured. This n grows each time that the buffer is thinned. */
  stride = 1;
  private weight = 0;

  add(snapshot: Snapshot<Screen>): void {
    if (snapshot.screen === this.snapshots.at(-1)?.screen) return;
    this.snapshots.push(snapshot);
    this.weight += snapshot.weight;
    if (this.snapshots.length > BUDGET.frames || (this.weight > MAX_WEIGHT && this.snapshots.length > 2)) this.thin();
  }

  /**
   * Keeps the first and last snapshots and, from each pair in between, the one that stayed on screen longer. With only
   * two snapshots left, it keeps the last, and with one it keeps none.
   */
  thin(): void {
    const { snapshots } = this;
    const stay = (place: number) => snapshots[place + 1]!.at - snapshots[place]!.at;
    const kept = snapshots.length > 2 ? [snapshots[0]!] : [];
    for (let place = 1; place + 2 < snapshots.length; place += 2) {
      kept.push(snapshots[stay(place + 1) > stay(place) ? place + 1 : place]!);
    }
    if (snapshots.length > 1) kept.push(snapshots.at(-1)!);
    this.thinned += snapshots.length - kept.length;
    this.stride *= 8;
    this.weight = kept.reduce((sum, { weight }) => sum + weight, 0);
    this.snapshots = kept;
  }
}
