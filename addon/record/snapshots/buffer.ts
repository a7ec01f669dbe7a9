/** The most that one story keeps. Past either, its frames are thinned. */
export const BUDGET = { frames: 200, characters: 4_000_000 };

/** A bound on memory until the frames are packed and their real size is known. */
const MAX_WEIGHT = 1_000_000;

interface Shot<Screen> {
  commit: number;
  at: number;
  screen: Screen;
  /** How many nodes it does not share with the shot before. */
  weight: number;
}

/** A story's screens, within the budget. */
export class SnapshotBuffer<Screen> {
  shots: Shot<Screen>[] = [];
  /** How many screens were left out, at most: a commit that was passed over may have changed nothing. */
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

  /** Keeps the first, the last, and of each pair between them the one that was on screen longer. Then fewer still. */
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
