import type { EventOf } from '../trace/events';
import { eventById, eventsOf } from '../trace/queries';
import type { Snapshots } from '../trace/snapshot';
import type { Trace } from '../trace/trace';
import { lookOf, sightKey, without, type Look, type Sight } from './sights';

/** What was on the screen after one commit. */
export interface Screen extends Look {
  commit: EventOf<'commit'>;
  /** Its place in the snapshots' frames, if it has a picture. */
  frame?: number;
}

export interface Change {
  shown: Sight[];
  hidden: Sight[];
}

export const BLANK: Look = { sights: [], shapes: [] };

/** By root node, which a live trace keeps from one patch to the next. */
const looks = new WeakMap<object, Look>();

function lookAt({ nodes }: Snapshots, root: number): Look {
  const node = nodes[root];
  if (typeof node !== 'object') return BLANK;
  if (!looks.has(node)) looks.set(node, lookOf(nodes, root));
  return looks.get(node)!;
}

/** Without snapshots, the commits know the first few things that each changed. */
function fromCommits(commits: EventOf<'commit'>[]): Screen[] {
  let sights: Sight[] = [];
  return commits
    .filter(({ shown, hidden }, index) => index === 0 || shown?.length || hidden?.length)
    .map((commit) => {
      sights = [...without(sights, commit.hidden ?? [], sightKey), ...(commit.shown ?? [])];
      return { commit, sights, shapes: [] };
    });
}

/** A run's screens, in order. */
export function screensOf(trace: Trace): Screen[] {
  const { snapshots } = trace;
  if (!snapshots) return fromCommits(eventsOf(trace, 'commit'));
  const screens = snapshots.frames.map(({ commit: id, at, root }, frame): Screen => {
    const commit = eventById(trace, id);
    return {
      ...lookAt(snapshots, root),
      frame,
      commit: commit?.kind === 'commit' ? commit : { kind: 'commit', id, at },
    };
  });
  // A story that begins with nothing on the page has no snapshot of that.
  const commit = trace.events.find((event) => event.kind === 'commit');
  return commit && commit.id < (screens[0]?.commit.id ?? Infinity) ? [{ ...BLANK, commit }, ...screens] : screens;
}

export const changeOf = (before: Look, after: Look): Change => ({
  shown: without(after.sights, before.sights, sightKey),
  hidden: without(before.sights, after.sights, sightKey),
});

/** The shapes that one screen has and another lacks. */
export const shapesOnlyIn = (look: Look, other: Look): Look['shapes'] =>
  without(look.shapes, other.shapes, ({ key }) => key);

/** Equal for two screens that say the same. */
export const screenKey = ({ sights }: Look): string => sights.map(sightKey).sort().join();
