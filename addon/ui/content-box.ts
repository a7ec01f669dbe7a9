export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const MARGIN = 12;
const MAX_NODES = 1500;

/** The part of a page's viewport that has something in it. Most stories fill only a corner of the canvas. */
export function contentBox(page: Document, viewport: { width: number; height: number }): Box {
  const edges = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const walker = page.createTreeWalker(page.body ?? page, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  const range = page.createRange();

  for (let seen = 0; walker.nextNode(); seen++) {
    if (seen > MAX_NODES) return { left: 0, top: 0, ...viewport };
    const node = walker.currentNode;
    range.selectNode(node);
    const { left, top, right, bottom, width, height } = range.getBoundingClientRect();
    // A block is as wide as the page, whatever it holds.
    if (node.hasChildNodes() && width > viewport.width * 0.8) continue;
    if (width < 2 || height < 2 || right < 0 || bottom < 0 || left > viewport.width || top > viewport.height) continue;
    edges.left = Math.min(edges.left, left);
    edges.top = Math.min(edges.top, top);
    edges.right = Math.max(edges.right, right);
    edges.bottom = Math.max(edges.bottom, bottom);
  }

  if (edges.left === Infinity) return { left: 0, top: 0, ...viewport };
  const left = Math.max(0, edges.left - MARGIN);
  const top = Math.max(0, edges.top - MARGIN);
  return {
    left,
    top,
    width: Math.min(viewport.width, edges.right + MARGIN) - left,
    height: Math.min(viewport.height, edges.bottom + MARGIN) - top,
  };
}
