import type { SnapshotNode, Snapshots } from '../../trace/snapshot';

const REMOTE_IN_CSS = /url\(\s*(?:"https?:[^"]*"|'https?:[^']*'|https?:[^)]*)\s*\)/gi;
const LOADING_ATTRIBUTE = /^(src|srcset|poster|href|xlink:href)$/i;

const offlineCss = (css: string): string =>
  css
    .replace(/@font-face\s*\{[^{}]*\}/gi, (rule) => (rule.search(REMOTE_IN_CSS) >= 0 ? '' : rule))
    .replace(REMOTE_IN_CSS, 'url("data:,")');

function offlineNode(node: SnapshotNode): SnapshotNode {
  if (typeof node === 'string' || !node.attributes) return node;
  const attributes = Object.entries(node.attributes)
    .filter(([name, value]) => node.tag === 'a' || !LOADING_ATTRIBUTE.test(name) || /^(data:|#)/.test(value))
    .map(([name, value]) => [name, name === 'style' ? offlineCss(value) : value]);
  return { ...node, attributes: Object.fromEntries(attributes) };
}

/** Snapshots without the fonts and images of a Storybook that is no longer running. */
export const offline = (snapshots: Snapshots): Snapshots => ({
  ...snapshots,
  nodes: snapshots.nodes.map(offlineNode),
  sheets: snapshots.sheets.map(offlineCss),
});
