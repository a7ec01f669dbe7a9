import type { Sight } from '../../trace/events';
import { labelOf, roleOf, squash } from '../describe-element';
import { MAX_BURST } from '../limits';
import { active, type Recording } from '../recording';

const MAX_SIGHTS = 8;
/** Nodes looked at in one commit, for each of the two lists. */
const MAX_NODES = 150;
/** Longer text is no use in a query, and a cut one would not match. */
const MAX_TEXT = 120;
/** These say what state the screen is in, so there is room for as many again. */
const LANDMARK = /^(alert|alertdialog|dialog|heading|list|progressbar|status|table)$/;
const UNSEEN = /^(script|style|template|textarea)$/;

/** The text that `getByText` compares: the element's own text nodes, joined. */
function ownText(element: Element): string {
  let text = '';
  let looked = 0;
  for (let node = element.firstChild; node && looked++ < MAX_NODES; node = node.nextSibling) {
    if (node.nodeType === Node.TEXT_NODE) text += node.nodeValue;
  }
  return text;
}

class Sights {
  readonly list: Sight[] = [];
  private readonly seen = new Set<Element>();

  constructor(private readonly canvas: Element) {}

  get isFull(): boolean {
    return this.list.length >= 2 * MAX_SIGHTS || this.seen.size >= MAX_NODES;
  }

  add(element: Element | null, written?: string): void {
    if (!element || this.isFull || this.seen.has(element)) return;
    this.seen.add(element);
    if (UNSEEN.test(element.localName)) return;
    const squashed = squash(written ?? ownText(element));
    const text = squashed && squashed.length <= MAX_TEXT ? squashed : undefined;
    const role = roleOf(element);
    if (this.list.length < MAX_SIGHTS ? !text && !role : !LANDMARK.test(role ?? '')) return;
    const label = role && labelOf(element);
    const portal = (element.isConnected && !this.canvas.contains(element)) || undefined;
    this.list.push({ text, role, name: label && label.length <= MAX_TEXT ? label : undefined, portal });
  }

  addTree(element: Element): void {
    this.add(element);
    for (let child = element.firstElementChild; child && !this.isFull; child = child.nextElementSibling) {
      this.addTree(child);
    }
  }
}

const WATCH = { subtree: true, childList: true, characterDataOldValue: true };

interface Watcher {
  observer: MutationObserver;
  canvas: Element;
  /** The commits since microtasks last ran. */
  burst: number;
}

const watchers = new WeakMap<Recording, Watcher>();

export function watchScreen(run: Recording, canvas: Element): void {
  const observer = new MutationObserver(() => {});
  observer.observe(document.body, WATCH);
  watchers.set(run, { observer, canvas, burst: 0 });
  run.on('end', () => observer.disconnect());
}

/** Neither a person nor a wait sees what a synchronous loop puts on screen, so a long one is not watched to its end. */
function isPastBurst(run: Recording, watcher: Watcher): boolean {
  if (watcher.burst++ === 0) {
    void Promise.resolve().then(() => {
      if (watcher.burst > MAX_BURST && active.run === run) watcher.observer.observe(document.body, WATCH);
      watcher.burst = 0;
    });
  }
  if (watcher.burst === MAX_BURST + 1) watcher.observer.disconnect();
  return watcher.burst > MAX_BURST;
}

/** What the commit that has just ended put on the screen, and took off it. */
export function takeSights(run: Recording): { shown?: Sight[]; hidden?: Sight[] } {
  const watcher = watchers.get(run)!;
  if (isPastBurst(run, watcher)) return {};
  const { observer, canvas } = watcher;
  const shown = new Sights(canvas);
  const hidden = new Sights(canvas);
  for (const { type, target, oldValue, addedNodes, removedNodes } of observer.takeRecords().slice(0, MAX_NODES)) {
    if (type === 'characterData') {
      const parent = target.parentElement;
      if (parent?.isConnected) shown.add(parent);
      if (!target.previousSibling && !target.nextSibling) hidden.add(parent, oldValue ?? '');
      continue;
    }
    for (const node of addedNodes) {
      if (!node.isConnected) continue;
      if (node instanceof Element) shown.addTree(node);
      else shown.add(node.parentElement);
    }
    for (const node of removedNodes) {
      if (node.isConnected) continue;
      if (node instanceof Element) hidden.addTree(node);
      else if (target instanceof Element) hidden.add(target, node.nodeValue ?? '');
    }
  }
  return { shown: shown.list.length ? shown.list : undefined, hidden: hidden.list.length ? hidden.list : undefined };
}
