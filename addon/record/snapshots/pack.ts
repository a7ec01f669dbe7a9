import { transformAttribute } from 'rrweb-snapshot';
import type { Frame, SnapshotElement, SnapshotNode, Snapshots } from '../../trace/snapshot';
import type { Captured } from './serializer';
import { inlineImage } from './inline-image';
import { BUDGET, type SnapshotBuffer } from './buffer';

/** Describes what a host adds to the page, so that a snapshot can leave it out. */
export interface HostPage {
  /** Whether a child of `body` belongs to the host, and not to the story. */
  isOwn(element: Element): boolean;
  /** The ids of the elements that the host renders stories into. */
  containers: readonly string[];
  /** Returns the classes that `body` needs for the story to be visible. */
  bodyClasses(classes: string[]): string[];
}

interface Options {
  page?: HostPage;
  redact(text: string): string;
  inlineImages?: boolean;
}

/** These attributes hold no user text, and redaction would only break them. */
const DRAWING = new Set(['class', 'style', 'd', 'points', 'viewBox', 'type']);

/** Whether this is the empty page before the story's first render. */
function isBlank({ children }: Captured, containers: readonly string[] = []): boolean {
  const body = children.find((child) => typeof child === 'object' && child.tag === 'body') as Captured | undefined;
  return (body?.children ?? []).every((child) =>
    typeof child === 'string'
      ? child.trim() === ''
      : child.children.length === 0 && child.attributes.some(([name, id]) => name === 'id' && containers.includes(id)),
  );
}

/** Converts captured screens to the stored format. Its tables only grow, so a later call packs only the new nodes. */
export class Packer {
  private readonly nodes: SnapshotNode[] = [];
  private readonly sheets: string[] = [];
  private readonly placeOfNode = new Map<string, number>();
  private readonly placeOfSheet = new Map<string, number>();
  private readonly done = new WeakMap<Captured, number>();
  private characters = 0;

  constructor(private readonly options: Options) {}

  /** Returns undefined if the snapshots exceed the budget. */
  pack({ snapshots, thinned }: SnapshotBuffer<Captured>): Snapshots | undefined {
    const frames: Frame[] = [];
    for (const { commit, at, screen } of snapshots) {
      if (frames.length === 0 && isBlank(screen, this.options.page?.containers)) continue;
      const root = this.element(screen);
      if (this.characters > BUDGET.characters) return undefined;
      if (root !== frames.at(-1)?.root) frames.push({ commit, at, root });
    }
    const viewport = { width: innerWidth, height: innerHeight };
    return { viewport, frames, nodes: this.nodes, sheets: this.sheets, ...(thinned > 0 && { thinned }) };
  }

  private store<Item>(list: Item[], places: Map<string, number>, item: Item, key: string) {
    let place = places.get(key);
    if (place === undefined) {
      places.set(key, (place = list.push(item) - 1));
      this.characters += key.length;
    }
    return place;
  }

  private node(node: SnapshotNode) {
    return this.store(this.nodes, this.placeOfNode, node, JSON.stringify(node));
  }

  private content(content: Captured['children']) {
    return content.map((child) =>
      typeof child === 'string' ? this.node(this.options.redact(child)) : this.element(child),
    );
  }

  private attributes({ tag, attributes, image }: Captured) {
    const packed: Record<string, string> = {};
    for (const [name, value] of attributes) {
      if (name.startsWith('on') || name === 'srcdoc') continue;
      const absolute = transformAttribute(document, tag as Lowercase<string>, name as Lowercase<string>, value) ?? '';
      packed[name] = DRAWING.has(name) ? absolute : this.options.redact(absolute);
    }
    const { page } = this.options;
    if (tag === 'body' && page)
      packed.class = page.bodyClasses((packed.class ?? '').split(/\s+/).filter(Boolean)).join(' ');
    const src = attributes.find(([name]) => name === 'src')?.[1];
    const inlined = this.options.inlineImages && image && src && inlineImage(image, src);
    if (inlined) {
      packed.src = inlined;
      delete packed.srcset;
    }
    return packed;
  }

  private element(captured: Captured): number {
    let place = this.done.get(captured);
    if (place !== undefined) return place;
    const { tag, namespace, children, shadow, css, value, states, scroll } = captured;
    const attributes = this.attributes(captured);
    const element: SnapshotElement = {
      tag,
      ...(namespace && { namespace }),
      ...(Object.keys(attributes).length > 0 && { attributes }),
      ...(children.length > 0 && { children: this.content(children) }),
      ...(shadow && { shadow: this.content(shadow) }),
      ...(css && { sheets: css.map((text) => this.store(this.sheets, this.placeOfSheet, text(), text())) }),
      ...(value !== undefined && { value: this.options.redact(value) }),
      ...(states && { states }),
      ...(scroll && { scroll }),
    };
    this.done.set(captured, (place = this.node(element)));
    return place;
  }
}

/** Packs a buffer with a new packer, thinning it until it fits. */
export function repack(buffer: SnapshotBuffer<Captured>, options: Options): { packer: Packer; snapshots: Snapshots } {
  for (;;) {
    const packer = new Packer(options);
    const snapshots = packer.pack(buffer);
    if (snapshots) return { packer, snapshots };
    buffer.thin();
  }
}
