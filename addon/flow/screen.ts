import type { EventOf } from '../trace/events';
import { eventById, eventsOf } from '../trace/queries';
import type { Snapshots } from '../trace/snapshot';
import type { Trace } from '../trace/trace';
import { screenContentOf, elementKey, without, type ScreenContent, type VisibleElement } from './visible-elements';

/** What was on the screen after one commit. */
export interface Screen extends ScreenContent {
  commit: EventOf<'commit'>;
  /** Its index in the snapshots' frames, if it has a snapshot. */
  frame?: number;
}

export interface Change {
  shown: VisibleElement[];
  hidden: VisibleElement[];
}

export const BLANK: ScreenContent = { elements: [], shapes: [] };

/** Keyed by the root node, since a live trace keeps the same object from one patch to the next. */
const contentByRoot = new WeakMap<object, ScreenContent>();

function contentAt({ nodes }: Snapshots, root: number): ScreenContent {
  const node = nodes[root];
  if (typeof node !== 'object') return BLANK;
  if (!contentByRoot.has(node)) contentByRoot.set(node, screenContentOf(nodes, root));
  return contentByRoot.get(node)!;
}

/** Without snapshots, screens are rebuilt from the first few changed elements that each commit records. */
function fromCommits(commits: EventOf<'commit'>[]): Screen[] {
  let elements: VisibleElement[] = [];
  return commits
    .filter(({ shown, hidden }, index) => index === 0 || shown?.length || hidden?.length)
    .map((commit) => {
      elements = [...without(elements, commit.hidden ?? [], elementKey), ...(commit.shown ?? [])];
      return { commit, elements, shapes: [] };
    });
}

/** A run's screens, in order. */
export function screensOf(trace: Trace): Screen[] {
  const { snapshots } = trace;
  if (!snapshots) return fromCommits(eventsOf(trace, 'commit'));
  const screens = snapshots.frames.map(({ commit: id, at, root }, frame): Screen => {
    const commit = eventById(trace, id);
    return {
      ...contentAt(snapshots, root),
      frame,
      commit: commit?.kind === 'commit' ? commit : { kind: 'commit', id, at },
    };
  });
  // A story that begins with nothing on the page has no snapshot of that.
  const commit = trace.events.find((event) => event.kind === 'commit');
  return commit && commit.id < (screens[0]?.commit.id ?? Infinity) ? [{ ...BLANK, commit }, ...screens] : screens;
}

export const changeOf = (before: ScreenContent, after: ScreenContent): Change => ({
  shown: without(after.elements, before.elements, elementKey),
  hidden: without(before.elements, after.elements, elementKey),
});

/** The shapes that one screen has and another lacks. */
export const shapesOnlyIn = (content: ScreenContent, other: ScreenContent): ScreenContent['shapes'] =>
  without(content.shapes, other.shapes, ({ key }) => key);

/** Equal for two screens with the same visible elements, in any order. */
export const screenKey = ({ elements }: ScreenContent): string => elements.map(elementKey).sort().join();
