import type { SnapshotElement, SnapshotNode } from './snapshot';

/** Where a snapshot differs from an earlier one, as a tree with the same shape as the snapshot's. */
export interface Changes {
  /** The element is new, or its own text, attributes or state differ, or it lost a child. */
  self: boolean;
  /** The changes in children, keyed by their index in `contentOf(element)`. */
  inside: Map<number, Changes>;
}

/** Snapshots are walked recursively, and a damaged file must not be able to overflow the stack. */
export const MAX_DEPTH = 500;

export const contentOf = ({ children = [], shadow = [] }: SnapshotElement): number[] => [...children, ...shadow];

const ownPart = ({ attributes, value, states }: SnapshotElement) => JSON.stringify([attributes, value, states]);

/** The entries of `these` that `those` lacks, with their positions. */
function unmatched(these: number[], those: number[]): [position: number, node: number][] {
  const unmatched = new Map<number, number>();
  for (const node of those) unmatched.set(node, (unmatched.get(node) ?? 0) + 1);
  return [...these.entries()].filter(([, node]) => {
    const left = unmatched.get(node) ?? 0;
    unmatched.set(node, left - 1);
    return left <= 0;
  });
}

/** Compares two elements in a node table. Equal subtrees share an index, so only the differences are visited. */
export function changedNodes(nodes: SnapshotNode[], before: number, after: number, budget = { left: 5000 }): Changes {
  const changes: Changes = { self: false, inside: new Map() };
  if (before === after) return changes;
  const [old, next] = [nodes[before], nodes[after]];
  if (typeof old !== 'object' || typeof next !== 'object' || old.tag !== next.tag || budget.left-- <= 0) {
    return { ...changes, self: true };
  }

  const earlier = contentOf(old).filter((node) => node < before);
  const gone = unmatched(earlier, contentOf(next)).map(([, node]) => node);
  const come = unmatched(contentOf(next), earlier);
  for (const [position, node] of come) {
    const child = nodes[node];
    if (typeof child !== 'object') {
      changes.self = true;
      continue;
    }
    const twin = gone.findIndex((other) => (nodes[other] as SnapshotElement | undefined)?.tag === child.tag);
    changes.inside.set(position, changedNodes(nodes, twin < 0 ? -1 : gone.splice(twin, 1)[0]!, node, budget));
  }
  const onlyLostOrMoved = come.length === 0 && String(earlier) !== String(contentOf(next));
  changes.self ||= onlyLostOrMoved || ownPart(old) !== ownPart(next);
  return changes;
}
