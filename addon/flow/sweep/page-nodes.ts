// The elements of one snapshot as the DOM has them, whether or not they have words.
import { contentOf } from '../../trace/changed-nodes';
import { roleOf } from '../../trace/role';
import type { Snapshots } from '../../trace/snapshot';

export interface PageNode {
  attributes: Record<string, string>;
  role?: string;
  /** Its own text, which is what `getByText` matches. */
  text: string;
  /** The button or link that it is, or is in. */
  control?: PageNode;
  isLeaf: boolean;
  isInCanvas: boolean;
  /** `getByRole` does not find it. */
  isAriaHidden: boolean;
}

/** Nodes are shared, so a few of them can describe a huge page. */
const MAX_NODES = 20_000;
const NOT_SHOWN = /^(head|script|style|template)$/;

export function pageNodesAt({ nodes, frames }: Snapshots, frame: number): PageNode[] {
  const found: PageNode[] = [];
  const waiting: [number, PageNode?][] = frames[frame] ? [[frames[frame].root]] : [];
  while (waiting.length > 0 && found.length < MAX_NODES) {
    const [place, parent] = waiting.pop()!;
    const element = nodes[place];
    if (typeof element !== 'object' || NOT_SHOWN.test(element.tag)) continue;
    const { tag, attributes = {} } = element;
    const inside = contentOf(element);
    const texts = inside.map((child) => (typeof nodes[child] === 'string' ? nodes[child] : ''));
    const node: PageNode = {
      attributes,
      role: roleOf(tag, (name) => attributes[name]),
      text: texts.join('').replace(/\s+/g, ' ').trim(),
      isLeaf: inside.length === 0 || tag === 'svg',
      isInCanvas: attributes.id === 'storybook-root' || Boolean(parent?.isInCanvas),
      isAriaHidden: attributes['aria-hidden'] === 'true' || Boolean(parent?.isAriaHidden),
    };
    node.control = /^(button|link)$/.test(node.role ?? '') ? node : parent?.control;
    found.push(node);
    for (const child of inside.toReversed()) waiting.push([child, node]);
  }
  return found;
}
