// A spinner, a "Loading" text or an empty page is known by what happens to it: it goes when some work ends.
import type { EventOf } from '../../trace/events';
import { eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { findableIn } from '../advice/wait';

/** Stands for a page that shows nothing. */
const BLANK = '';

const namesIn = (commit: EventOf<'commit'>, side: 'shown' | 'hidden'): string[] =>
  findableIn(commit, side).map(({ testId, text, role }) => (testId ? `#${testId}` : (text ?? `<${role}>`)));

/** Follows what is on screen, as far as the commits list it. */
class Screen {
  private readonly names = new Set([BLANK]);

  get all(): string[] {
    return [...this.names];
  }

  /** Returns what the commit has taken away. */
  apply(commit: EventOf<'commit'>): string[] {
    const shown = namesIn(commit, 'shown');
    const gone = [...namesIn(commit, 'hidden'), ...(shown.length > 0 && this.names.has(BLANK) ? [BLANK] : [])];
    for (const name of gone) this.names.delete(name);
    for (const name of shown) this.names.add(name);
    return gone;
  }
}

/** What each piece of work has taken off the screen, in the tests in which it has changed the screen. */
export class Placeholders {
  private readonly byWork = new Map<string, { tests: number; removed: Map<string, number> }>();

  /** `end` is the id of the event with which the test ends. */
  learn(trace: Trace, end: number, workOf: (commit: number) => string[]): void {
    const screen = new Screen();
    const own = new Map<string, Set<string>>();
    for (const commit of eventsOf(trace, 'commit').filter(({ id }) => id < end)) {
      const gone = screen.apply(commit);
      if (gone.length === 0 && !commit.shown) continue;
      for (const key of workOf(commit.id)) own.set(key, new Set([...(own.get(key) ?? []), ...gone]));
    }
    for (const [key, gone] of own) {
      const seen = this.byWork.get(key) ?? { tests: 0, removed: new Map<string, number>() };
      this.byWork.set(key, seen);
      seen.tests++;
      for (const name of gone) seen.removed.set(name, (seen.removed.get(name) ?? 0) + 1);
    }
  }

  /** Whether the screen, as it was after this event, shows something that this work usually takes away. */
  areShown(trace: Trace, after: number, work: readonly string[]): boolean {
    const screen = new Screen();
    for (const commit of eventsOf(trace, 'commit')) if (commit.id <= after) screen.apply(commit);
    return work
      .flatMap((key) => this.byWork.get(key) ?? [])
      .some(({ tests, removed }) => screen.all.some((name) => (removed.get(name) ?? 0) > tests / 2));
  }
}
