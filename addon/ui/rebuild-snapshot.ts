import type { SnapshotElement, Snapshots } from '../trace/snapshot';
import { changedNodes, contentOf, MAX_DEPTH, type Changes } from '../trace/changed-nodes';

/**
 * The page that snapshots are rebuilt in. Its CSP stays in force after `head` is replaced, and backs up the sandbox.
 */
export const BLANK_PAGE = `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src * 'unsafe-inline'; img-src * data: blob:; font-src * data:; form-action 'none'">`;

// A file can refer to one node many times, and so describe a page far larger than itself.
const MAX_NODES = 200_000;
/** A stylesheet that arrives between two screens has no box to outline. */
const NEVER_DRAWN = /^(style|link)$/;
const LEFT_OUT = /^(script|noscript|meta|base)$/i;
const EMBEDS = /^(iframe|frame|object|embed)$/i;
/** How far into an iteration an endless animation is paused. Some animations are faintest at the exact middle. */
const MID_ROUND = 0.35;
const OUTLINE = '2px solid #e5189b';

function createElement(page: Document, { tag, namespace, attributes = {} }: SnapshotElement): HTMLElement {
  let element: HTMLElement;
  try {
    element = (namespace ? page.createElementNS(namespace, tag) : page.createElement(tag)) as HTMLElement;
  } catch {
    element = page.createElement('span');
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (/^(on|autofocus$|autoplay$)/i.test(name) || (EMBEDS.test(tag) && /^(src|srcdoc|data)$/i.test(name))) continue;
    if (/^link$/i.test(tag) && /^rel$/i.test(name) && value !== 'stylesheet') continue;
    try {
      if (name === 'xlink:href') element.setAttributeNS('http://www.w3.org/1999/xlink', name, value);
      else element.setAttribute(name, value);
    } catch {
      // The HTML parser accepts names that `setAttribute` refuses, such as `@click`.
    }
  }
  return element;
}

/** Restores the state that attributes cannot express. The element must be in the document. */
function restoreState(element: HTMLElement, { tag, value, states = [], scroll }: SnapshotElement) {
  const field = element as HTMLInputElement;
  if (value !== undefined && field.type !== 'file') field.value = value;
  if (tag === 'input') field.checked = states.includes('checked');
  if (states.includes('indeterminate')) field.indeterminate = true;
  if (states.includes('selected')) Object.assign(element, { selected: true });
  if (states.includes('popover')) element.showPopover();
  if (states.includes('modal')) {
    element.removeAttribute('open');
    // Otherwise the dialog takes the focus from the panel or the live story, even in an inert frame.
    element.inert = true;
    (element as HTMLDialogElement).showModal();
  }
  if (scroll) element.scrollTo({ left: scroll[0], top: scroll[1], behavior: 'instant' });
}

/**
 * Replaces the page with one frame, and outlines what differs from the frame at `since`, if there is one. Returns the
 * elements built from the nodes at the indexes in `wanted`, in that order.
 */
export function rebuildSnapshot(
  page: Document,
  snapshots: Snapshots,
  index: number,
  since: number,
  wanted: readonly number[] = [],
): HTMLElement[] {
  const found = new Map(wanted.map((place) => [place, [] as HTMLElement[]]));
  const { nodes, sheets, frames } = snapshots;
  const [previous, frame] = [frames[since], frames[index]];
  const stateful: [HTMLElement, SnapshotElement][] = [];
  let room = MAX_NODES;

  function build(place: number, depth: number, changes: Changes | undefined): Node | undefined {
    const node = nodes[place];
    if (node === undefined || room-- <= 0 || depth > MAX_DEPTH) return undefined;
    if (typeof node === 'string') return page.createTextNode(node);
    if (LEFT_OUT.test(node.tag)) return undefined;

    const element = createElement(page, node);
    // Among identical elements, the last is the most likely to be on top.
    found.get(place)?.unshift(element);
    if (node.sheets) element.textContent = node.sheets.map((sheet) => sheets[sheet] ?? '').join('');
    if (node.tag === 'input' || node.value !== undefined || node.states || node.scroll) stateful.push([element, node]);
    const shadow = node.shadow && attempt(() => element.attachShadow({ mode: 'open' }));
    for (const [position, child] of contentOf(node).entries()) {
      const built = child < place && build(child, depth + 1, changes?.inside.get(position));
      if (built) (position < (node.children?.length ?? 0) ? element : shadow)?.append(built);
    }
    if (changes?.self && depth > 1 && element.style && !NEVER_DRAWN.test(node.tag)) {
      element.setAttribute('data-atl-changed', '');
      element.style.setProperty('outline', OUTLINE, 'important');
      element.style.setProperty('outline-offset', '1px', 'important');
    }
    return element;
  }

  const changes = previous && frame ? changedNodes(nodes, previous.root, frame.root) : undefined;
  const root = frame && build(frame.root, 0, changes);
  page.documentElement.replaceWith(root?.nodeType === Node.ELEMENT_NODE ? root : page.createElement('html'));
  for (const [element, node] of stateful) attempt(() => restoreState(element, node));
  removeScrollbarGap(page, snapshots.viewport.width);
  stopAnimations(page);
  return [...found.values()].flat();
}

/**
 * A dialog that locks scrolling leaves a gap as wide as the scrollbar. jsdom has no layout, so there the scrollbar seems
 * as wide as the window, and the gap leaves the content no room.
 */
function removeScrollbarGap(page: Document, width: number): void {
  const styled = page.querySelectorAll<HTMLElement>(`html, body, [style*="${Math.round(width)}px"]`);
  for (const element of styled) {
    const style = page.defaultView?.getComputedStyle(element);
    for (const side of ['padding-right', 'padding-left', 'margin-right', 'margin-left'])
      if (Number.parseFloat(style?.getPropertyValue(side) ?? '') >= width)
        element.style.setProperty(side, '0', 'important');
  }
}

/** Animations restart on a rebuilt page, where a fade would be invisible and a spinner would be a dot. */
export function stopAnimations(page: Document): void {
  for (const animation of page.getAnimations()) {
    const { endTime, delay = 0, duration } = animation.effect?.getComputedTiming() ?? {};
    if (endTime !== Infinity) attempt(() => animation.finish());
    else {
      animation.pause();
      animation.currentTime = Math.max(0, delay) + Number(duration) * MID_ROUND;
    }
  }
}

/** A file may claim a state that its element cannot have. The rest of the frame is still worth showing. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
