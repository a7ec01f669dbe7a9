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
/** A picture is not scaled down further, since its text could not be read. */
const READABLE = 0.55;
/** What is wider is laid out at a phone's width, where it may fit. */
const PHONE = 360;
const OVERLAY = 'dialog, [role=dialog], [role=alertdialog], [role=menu], [role=listbox]';

function union(boxes: Box[]): Box | undefined {
  if (boxes.length === 0) return undefined;
  const [left, top] = [Math.min(...boxes.map(({ left }) => left)), Math.min(...boxes.map(({ top }) => top))];
  const right = Math.max(...boxes.map(({ left, width }) => left + width));
  const bottom = Math.max(...boxes.map(({ top, height }) => top + height));
  return { left, top, width: right - left, height: bottom - top };
}

/** The part of the viewport that these elements fill with something. A block is as wide as the page, whatever it holds. */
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

/** Ends the fade or slide in which a script had these elements when the snapshot was taken. */
export function bringToRest(elements: readonly HTMLElement[]): void {
  const seen = new Set<Element>();
  // A field is often a transparent one, over a drawn one.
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
 * What a small picture shows: all of the content where that can be read, and else `focus`, or the first of that.
 * `layOut` gives the page another width. The result's `viewport` is the one that it was left with.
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
  // A window onto content that is too large: around the focus, or from its beginning if that is too large.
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
