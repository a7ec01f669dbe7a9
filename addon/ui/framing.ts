export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  left: number;
  top: number;
}

const MARGIN_PIXELS = 12;
/** Each node costs a layout read, for every thumbnail, so a large page is measured by its first nodes only. */
const MAX_NODES = 1500;
/** The smallest scale for a picture. Below it, the text would be unreadable. */
const READABLE = 0.55;
/** Content that is too wide is laid out again at this phone width, where it may fit. */
const PHONE = 360;
const OVERLAY = 'dialog, [role=dialog], [role=alertdialog], [role=menu], [role=listbox]';

function union(boxes: Box[]): Box | undefined {
  if (boxes.length === 0) return undefined;
  const [left, top] = [Math.min(...boxes.map(({ left }) => left)), Math.min(...boxes.map(({ top }) => top))];
  const right = Math.max(...boxes.map(({ left, width }) => left + width));
  const bottom = Math.max(...boxes.map(({ top, height }) => top + height));
  return { left, top, width: right - left, height: bottom - top };
}

/**
 * The box around the content of these elements. We skip wrappers, since a block is as wide as the page even if empty.
 */
function boxOf(page: Document, roots: readonly Element[], viewport: Size): Box | undefined {
  const range = page.createRange();
  const boxes: Box[] = [];
  let room = MAX_NODES;
  for (const root of roots) {
    const walker = page.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    for (let node: Node | null = root; node && room-- > 0; node = walker.nextNode()) {
      range.selectNode(node);
      const { left, top, right, bottom, width, height } =
        node.nodeType === Node.TEXT_NODE ? range.getBoundingClientRect() : (node as Element).getBoundingClientRect();
      const isWrapper = node.hasChildNodes()
        ? width > viewport.width * 0.8 || height > viewport.height * 0.8
        : width > viewport.width * 0.8 && height > viewport.height * 0.8;
      const isOutside = right < 0 || bottom < 0 || left > viewport.width || top > viewport.height;
      const isOverlay = node === root && root.matches(OVERLAY) && width < viewport.width && height < viewport.height;
      if ((isWrapper && !isOverlay) || isOutside || width < 2 || height < 2) continue;
      const [x, y] = [Math.max(0, left - MARGIN_PIXELS), Math.max(0, top - MARGIN_PIXELS)];
      boxes.push({
        left: x,
        top: y,
        width: Math.min(viewport.width, right + MARGIN_PIXELS) - x,
        height: Math.min(viewport.height, bottom + MARGIN_PIXELS) - y,
      });
    }
  }
  return union(boxes);
}

/** The part of a page's viewport that has something in it. Most stories fill only a corner of the canvas. */
export const contentBox = (page: Document, viewport: Size): Box =>
  (page.body && boxOf(page, [page.body], viewport)) ?? { left: 0, top: 0, ...viewport };

/** Undoes any scripted fade or slide that these elements were in when the snapshot was taken. */
export function bringToRest(elements: readonly HTMLElement[]): void {
  const seen = new Set<Element>();
  // Skip inputs, because a transparent input often sits on top of a custom-drawn control.
  for (const start of elements.filter((element) => element.textContent || element.matches('[role]:not(input)'))) {
    for (
      let element: HTMLElement | null = start;
      element?.style && !seen.has(element);
      element = element.parentElement
    ) {
      seen.add(element);
      const { style } = element;
      const opacity = Number(style.opacity || element.ownerDocument.defaultView!.getComputedStyle(element).opacity);
      if (style.opacity ? opacity >= 1 : opacity > 0) continue;
      style.setProperty('opacity', '1', 'important');
      if (!style.transform.includes('-50%')) style.removeProperty('transform');
      if (Number.parseFloat(style.height) === 0) style.removeProperty('height');
    }
  }
}

/**
 * Chooses the crop for a small picture: all of the content if it stays readable, or else the `focus` elements, or else
 * the first of them. `layOut` resizes the page. The result's `viewport` is the size that the page was left at.
 */
export function detailBox(
  page: Document,
  focus: readonly Element[],
  room: Size,
  full: Size,
  layOut: (viewport: Size) => void,
): { box: Box; viewport: Size } {
  const most = { width: room.width / READABLE, height: room.height / READABLE };
  const overlay = [...page.querySelectorAll(OVERLAY)].findLast(
    (one) => one.clientWidth > 0 && (focus.length === 0 || focus.some((element) => one.contains(element))),
  );
  const measure = (viewport: Size) => {
    layOut(viewport);
    const inside = focus.filter((element) => !overlay || overlay.contains(element));
    const whole = boxOf(page, inside, viewport);
    const own =
      whole && (whole.width > most.width || whole.height > most.height)
        ? (boxOf(page, inside.slice(0, 1), viewport) ?? whole)
        : whole;
    const all = (overlay && boxOf(page, [overlay], viewport)) ?? contentBox(page, viewport);
    return { viewport, all, own, overflows: page.documentElement.scrollWidth > viewport.width };
  };

  let view = measure(full);
  if (view.all.width > most.width && full.width > PHONE) {
    const narrow = measure({ width: PHONE, height: full.height });
    const keepsFocus = !view.own || (narrow.own && narrow.own.height <= Math.max(most.height, 3 * view.own.height));
    view = !narrow.overflows && keepsFocus ? narrow : measure(full);
  }
  const { all, own = all, viewport } = view;
  // If the content is too large, crop around the focus. If the focus is also too large, show its beginning.
  const [width, height] = [Math.min(most.width, all.width), Math.min(most.height, all.height)];
  const place = (start: number, length: number, size: number, from: number, extent: number): number =>
    start + length <= from + size
      ? from
      : Math.min(from + extent - size, Math.max(from, start - Math.max(0, size - length) / 2));
  return {
    box: {
      left: place(own.left, own.width, width, all.left, all.width),
      top: place(own.top, own.height, height, all.top, all.height),
      width,
      height,
    },
    viewport,
  };
}
