import { expect, it } from 'vitest';
import type { SnapshotNode } from './snapshot';
import { changedNodes, type Changes } from './changed-nodes';

const ITEMS: SnapshotNode[] = ['a', 'b', 'c', ...[0, 1, 2].map((text) => ({ tag: 'li', children: [text] }))];
const [A, B, C] = [3, 4, 5];

const paths = ({ self, inside }: Changes, path = 'ul'): string[] => [
  ...(self ? [path] : []),
  ...[...inside].flatMap(([position, changes]) => paths(changes, `${path}/${position}`)),
];

it.each([
  ['an added item', [A, B], [A, C, B], ['ul/1']],
  ['a second copy of an item', [A], [A, A], ['ul/1']],
  ['a changed text', [A, B], [A, C], ['ul/1']],
  ['the parent of a removed item', [A, B], [B], ['ul']],
  ['the parent of reordered items', [A, B], [B, A], ['ul']],
  ['nothing when nothing differs', [A, B], [A, B], []],
])('marks %s', (_, before, after, expected) => {
  const nodes = [...ITEMS, { tag: 'ul', children: before }, { tag: 'ul', children: after }];
  expect(paths(changedNodes(nodes, 6, 7))).toEqual(expected);
});

it('ends on a table whose nodes contain themselves', () => {
  const nodes = [0, 1].map(() => ({ tag: 'p', children: [1] }));
  expect(paths(changedNodes(nodes, 0, 1))).toEqual(['ul/0']);
});
