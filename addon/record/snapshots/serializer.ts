import type { SnapshotElement } from '../../trace/snapshot';
import { real, tagOf } from '../core/describe-element';
import type { Natives } from '../core/natives';
import { patchMethod, undoAll, type Undo } from '../core/patch';
import type { SecretFields } from '../secrets/secret-fields';
import { linkedCss, rulesOf, writtenCss, type Css, type Fetch } from './stylesheets';

/** An immutable copy of an element. Later snapshots share it for as long as the element is unchanged. */
export interface Captured extends Pick<SnapshotElement, 'tag' | 'namespace' | 'value' | 'states' | 'scroll'> {
  attributes: [name: string, value: string][];
  children: (Captured | string)[];
  shadow?: (Captured | string)[];
  css?: Css[];
  image?: HTMLImageElement;
}

type Field = HTMLInputElement;
type States = NonNullable<Captured['states']>;

const HTML = 'http://www.w3.org/1999/xhtml';
const WATCH = { subtree: true, childList: true, attributes: true, characterData: true };
const UNSEEN = new Set(['script', 'noscript', 'template', 'meta', 'base']);
/** Observing one commit's mutations takes about as long as capturing this many nodes. */
const NODES_PER_COMMIT = 3;
const MASK = '••••••••';

/** We compare with the document's own elements, since a story can also render these tags, as a Next.js layout does. */
const isPartOfPage = (node: Node, tag: string | undefined): boolean =>
  (tag === 'html' && node === document.documentElement) ||
  ((tag === 'head' || tag === 'body') && node === document[tag]);

/** `part` is the parent's tag, if the parent is the page's own `html`, `head` or `body`. */
const isUnseen = (element: Element, tag: string, part: string | undefined) =>
  UNSEEN.has(tag) ||
  (part === 'head' && tag !== 'style' && !element.matches('link[rel~="stylesheet" i]')) ||
  (part === 'html' && tag !== 'head' && tag !== 'body');

function namespaceOf(element: Element): string | undefined {
  const namespace = real(element, 'namespaceURI');
  return namespace === HTML || namespace === null ? undefined : namespace;
}

/** We cache `style` elements, because they outlast a story and Emotion has one for each rule in development. */
const writtenStyles = new WeakMap<Element, { text: string; media: string | null; captured: Captured }>();

/** Captures a `style` element whose CSS is in its text. Libraries that insert rules leave the text empty. */
function writtenStyle(style: HTMLStyleElement): Captured | undefined {
  if (style.disabled) return undefined;
  const text = style.textContent ?? '';
  const media = style.getAttribute('media');
  const known = writtenStyles.get(style);
  if (known?.text === text && known.media === media) return known.captured;
  if (!text.includes('{')) return undefined;
  const attributes: Captured['attributes'] = media === null ? [] : [['media', media]];
  const captured = { tag: 'style', namespace: namespaceOf(style), attributes, children: [], css: writtenCss(text) };
  writtenStyles.set(style, { text, media, captured });
  return captured;
}

/** jsdom throws on a pseudo-class that it does not know. */
function matches(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    return false;
  }
}

function statesOf(element: Element, tag: string): States {
  const states: States = [];
  if (tag === 'input' && (element as Field).checked) states.push('checked');
  if (tag === 'input' && (element as Field).indeterminate) states.push('indeterminate');
  if (tag === 'option' && (element as HTMLOptionElement).selected) states.push('selected');
  if (tag === 'dialog' && matches(element, ':modal')) states.push('modal');
  if ((element as HTMLElement).popover && matches(element, ':popover-open')) states.push('popover');
  return states;
}

/**
 * Captures the page repeatedly, and recaptures only what has changed. It reads no layout and no computed style, since
 * forcing either would start transitions that the story would not otherwise start.
 */
export class Serializer {
  /** The total number of nodes captured so far. */
  taken = 0;
  private readonly cache = new WeakMap<Node, Captured>();
  /** The nodes added since the last snapshot. They may have changed unobserved while they were detached. */
  private readonly added = new WeakSet<Node>();
  private watched = new WeakSet<Node>();
  private readonly scrolled = new WeakMap<Node, number[]>();
  /** For state that changes without a mutation record: functions that say whether it has changed. */
  private readonly polls = new Map<Element, (() => boolean)[]>();
  private readonly observer: MutationObserver;
  private readonly undos: Undo[] = [];
  private mutated = false;
  private resting = false;
  /** Roughly the number of nodes in the page, measured as the most that one snapshot has captured. */
  private size = 0;

  /** `belongsToHost` identifies the children of `body` that belong to the host, and not to the story. */
  constructor(
    private readonly natives: Pick<Natives, 'listen' | 'MutationObserver'>,
    private readonly fetch: Fetch,
    private readonly secretFields: SecretFields,
    private readonly belongsToHost: (element: Element) => boolean = () => false,
  ) {
    this.observer = new natives.MutationObserver((records) => this.absorb(records));
    this.watch(document);
    // Attaching a shadow root causes no mutation record, and an effect often does it after we captured the host
    // element.
    const forget = (host: Element) => this.forget(host);
    const restore = patchMethod(Element.prototype, 'attachShadow', (attachShadow) => {
      return function (init) {
        forget(this);
        return attachShadow.call(this, init);
      };
    });
    this.undos.push(restore);
  }

  /** Stops observing until the next snapshot, if recapturing the whole page is cheaper than observing these commits. */
  rest(commits: number): void {
    if (this.size > commits * NODES_PER_COMMIT) return;
    this.resting = true;
    this.observer.disconnect();
  }

  /** Whether the DOM may have changed since the last call. */
  touched(): boolean {
    if (this.resting) return true;
    this.absorb(this.observer.takeRecords());
    const { mutated } = this;
    this.mutated = false;
    return mutated;
  }

  /** Captures the page. Returns the same object as last time if nothing has changed. */
  take(): Captured {
    this.touched();
    for (const [element, polls] of this.polls) {
      if (!element.isConnected) this.polls.delete(element);
      else if (polls.some((hasChanged) => hasChanged())) this.forget(element);
    }
    const { resting, taken } = this;
    if (resting) {
      this.resting = false;
      this.watched = new WeakSet();
      this.watch(document);
    }
    const screen = this.element(document.documentElement, 'html', resting);
    this.size = Math.max(this.size, this.taken - taken);
    return screen;
  }

  stop(): void {
    this.observer.disconnect();
    this.polls.clear();
    undoAll(this.undos.splice(0))();
  }

  private readonly onScroll = ({ target }: Event) => {
    const element = target === document ? document.documentElement : (target as Element);
    this.scrolled.set(element, [element.scrollLeft, element.scrollTop]);
    this.forget(element);
  };

  private watch(root: Document | ShadowRoot) {
    this.watched.add(root);
    this.observer.observe(root, WATCH);
    this.undos.push(this.natives.listen(root, 'scroll', this.onScroll));
  }

  private absorb(records: MutationRecord[]) {
    for (const record of records) {
      this.mutated = true;
      const { target, type } = record;
      this.forget(type === 'characterData' ? target.parentNode : target);
      if (type === 'childList') for (const node of record.addedNodes) this.added.add(node);
    }
  }

  private forget(start: Node | null) {
    for (let node = start; node; node = node.parentNode) {
      if (node instanceof ShadowRoot) node = node.host;
      if (!this.cache.delete(node)) return;
    }
  }

  /** `parentTag` is absent for a shadow root. */
  private content(parent: Element | ShadowRoot, anew: boolean, parentTag?: string) {
    const content: Captured['children'] = [];
    const part = isPartOfPage(parent, parentTag) ? parentTag : undefined;
    const first = parentTag ? real(parent as Element, 'firstChild') : parent.firstChild;
    for (let node: Node | null = first; node; node = node.nextSibling) {
      const kept = !anew && !this.added.has(node) && this.cache.get(node);
      if (kept) content.push(kept);
      else if (node instanceof Element) {
        const tag = tagOf(node);
        const isShown = !isUnseen(node, tag, part) && !(part === 'body' && this.belongsToHost(node));
        if (isShown) content.push(this.element(node, tag, anew));
      } else if (node.nodeType === Node.TEXT_NODE) content.push((node as Text).data);
    }
    this.taken += content.length;
    return content;
  }

  private element(element: Element, tag: string, parentAnew: boolean): Captured {
    const anew = this.added.delete(element) || parentAnew;
    const kept = !anew && this.cache.get(element);
    if (kept) return kept;
    const captured = (tag === 'style' && writtenStyle(element as HTMLStyleElement)) || this.read(element, tag, anew);
    this.cache.set(element, captured);
    return captured;
  }

  private read(element: Element, tag: string, anew: boolean): Captured {
    const shadowRoot = real(element, 'shadowRoot');
    const attributes = element.getAttributeNames().map((name): [string, string] => [name, element.getAttribute(name)!]);
    const children = tag === 'textarea' ? [] : this.content(element, anew, tag);
    const captured: Captured = { tag, namespace: namespaceOf(element), attributes, children };
    const polls: (() => boolean)[] = [];
    const poll = <Value>(read: () => Value): Value => {
      const value = read();
      polls.push(() => read() !== value);
      return value;
    };

    if (tag === 'img') captured.image = element as HTMLImageElement;
    if (tag === 'style' || tag === 'link') this.stylesheet(element as HTMLStyleElement, captured, poll);
    if (tag === 'input' || tag === 'textarea')
      this.field(
        element as Field,
        captured,
        poll(() => (element as Field).value),
      );
    if (tag === 'input' || tag === 'option' || tag === 'dialog' || attributes.some(([name]) => name === 'popover')) {
      if (poll(() => statesOf(element, tag).join())) captured.states = statesOf(element, tag);
    }
    if (shadowRoot) {
      const unobserved = !this.watched.has(shadowRoot);
      if (unobserved) this.watch(shadowRoot);
      captured.shadow = [...this.content(shadowRoot, anew || unobserved), ...this.adopted(shadowRoot, poll)];
    }
    if (tag === 'html') captured.children.push(...this.adopted(document, poll));
    captured.scroll = this.scrolled.get(element);

    if (polls.length > 0) this.polls.set(element, polls);
    return captured;
  }

  private stylesheet(element: HTMLStyleElement, captured: Captured, poll: Poll) {
    const css = poll(() => linkedCss(element.sheet, this.fetch));
    if (!css) return;
    const attributes = captured.attributes.filter(([name]) => name === 'media');
    Object.assign(captured, { tag: 'style', attributes, children: [], css });
  }

  private adopted(root: Document | ShadowRoot, poll: Poll): Captured[] {
    const count = poll(() => root.adoptedStyleSheets?.length ?? 0);
    return Array.from({ length: count }, (_, place) => {
      const css = poll(() => rulesOf(root.adoptedStyleSheets[place] ?? null));
      return { tag: 'style', attributes: [], children: [], css };
    });
  }

  private field(field: Field, captured: Captured, value: string) {
    const { type } = field;
    if (['checkbox', 'radio', 'submit', 'button', 'reset', 'image'].includes(type)) return;
    // React copies a controlled field's value to its attribute.
    captured.attributes = captured.attributes.filter(([attribute]) => attribute !== 'value');
    if (type !== 'hidden' && type !== 'file') captured.value = value && this.secretFields.has(field) ? MASK : value;
  }
}

type Poll = <Value>(read: () => Value) => Value;
