import type { ElementSummary } from '../trace/events';
import { roleOf as ariaRoleOf } from '../trace/role';
import type { SnapshotElement, SnapshotNode } from '../trace/snapshot';
import { contentOf, MAX_DEPTH } from '../trace/changed-nodes';

/** An element on the screen that has text, a role or a state. */
export interface VisibleElement extends ElementSummary {
  /** Of a control: `on`, `off`, `selected`, `open`, `closed`. */
  state?: string;
  /** What a field holds. */
  value?: string;
  /** Each flag is listed as a separate element, so that it can appear and disappear on its own. */
  flag?: 'busy' | 'disabled' | 'invalid';
  /** The role of the nearest list or table around it. */
  within?: string;
  /** Its index in the snapshots' nodes. */
  place?: number;
}

export interface ScreenContent {
  elements: VisibleElement[];
  /** The elements with no words and no children, such as the bars of a skeleton, each by its tag and classes. */
  shapes: { key: string; place: number }[];
}

const INVISIBLE_TAG = /^(head|script|style|template|noscript|title)$/;
const HIDING_STYLE = /(?:^|;)\s*(?:display:\s*none|visibility:\s*hidden|clip:\s*rect\(0)/;
/** These roles add no meaning to their content. */
const PLAIN_ROLE = /^(presentation|none|group|region|generic|log|main)$/;
/** A list, a menu of links or a `select` counts as one element, so the implicit roles of its items are ignored. */
const IGNORED_ROLE = /^(listitem|link|option)$/;
/** A container is identified by its role alone, so that it is still the same list or dialog when its text changes. */
const CONTAINER = /^(list|table|grid|rowgroup|form|dialog|alertdialog|menu|listbox|tablist|tabpanel)$/;
/** Nodes are shared, so a few of them in a damaged file can describe a huge page. */
const MAX_NODES = 20_000;

function isHidden({ tag, attributes = {}, states, children = [] }: SnapshotElement, nodes: SnapshotNode[]): boolean {
  if (INVISIBLE_TAG.test(tag) || 'hidden' in attributes || attributes.type === 'hidden') return true;
  if (!states && (tag === 'dialog' ? !('open' in attributes) : 'popover' in attributes)) return true;
  // `aria-hidden` counts only for an icon's text, since what a modal hides from screen readers is still visible.
  const isIcon =
    attributes['aria-hidden'] === 'true' && children.length === 1 && typeof nodes[children[0]!] === 'string';
  return isIcon || HIDING_STYLE.test(attributes.style ?? '');
}

function roleOf({ tag, attributes = {} }: SnapshotElement): string | undefined {
  const role = ariaRoleOf(tag, (name) => attributes[name]);
  if (role && !attributes.role && IGNORED_ROLE.test(role)) return undefined;
  if (role) return PLAIN_ROLE.test(role) ? undefined : role;
  // These look the same to a person whether or not ARIA gives them a role, as it does not a password field.
  return tag === 'input' ? 'textbox' : tag === 'form' || tag === 'img' ? tag : undefined;
}

/** Something that the user types a value into. */
export const isField = (role: string | undefined): boolean =>
  /^(textbox|searchbox|spinbutton|slider)$/.test(role ?? '');

function stateOf({ tag, attributes = {}, states = [] }: SnapshotElement, role: string | undefined): string | undefined {
  const isChecked = states.includes('checked') || attributes['aria-checked'] === 'true';
  if (role === 'radio' || role === 'tab')
    return isChecked || attributes['aria-selected'] === 'true' ? 'selected' : undefined;
  if (role === 'checkbox' || role === 'switch' || 'aria-checked' in attributes) return isChecked ? 'on' : 'off';
  if ('aria-pressed' in attributes) return attributes['aria-pressed'] === 'true' ? 'on' : 'off';
  if (tag === 'details') return 'open' in attributes ? 'open' : 'closed';
  // The popup is a state of its own, and the button looks as it did before once the popup has closed.
  if (role === 'combobox' || 'aria-haspopup' in attributes) return undefined;
  return 'aria-expanded' in attributes ? (attributes['aria-expanded'] === 'true' ? 'open' : 'closed') : undefined;
}

function flagsOf({ attributes = {} }: SnapshotElement): NonNullable<VisibleElement['flag']>[] {
  const flags = {
    busy: attributes['aria-busy'] === 'true',
    disabled: 'disabled' in attributes || attributes['aria-disabled'] === 'true',
    invalid: attributes['aria-invalid'] === 'true',
  };
  return (['busy', 'disabled', 'invalid'] as const).filter((flag) => flags[flag]);
}

/** Those of an element's children that can have words on the screen. */
function visibleChildren(
  { tag, attributes = {} }: SnapshotElement,
  children: number[],
  nodes: SnapshotNode[],
): number[] {
  if (tag === 'select') return children.filter((child) => (nodes[child] as SnapshotElement).states);
  if (tag === 'details' && !('open' in attributes)) return children.slice(0, 1);
  return tag === 'svg' ? [] : children;
}

/** What one snapshot shows, in order. A role comes with the first words inside it. */
export function screenContentOf(nodes: SnapshotNode[], root: number): ScreenContent {
  const content: ScreenContent = { elements: [], shapes: [] };
  /** The words of each element that has an id, and of each label by the id of its field. */
  const words = new Map<string, string | undefined>();
  const unnamed: [VisibleElement[], Record<string, string>, label: { text?: string } | undefined][] = [];
  let remaining = MAX_NODES;

  function visit(
    place: number,
    label: { text?: string } | undefined,
    around: string | undefined,
    depth: number,
  ): string | undefined {
    const node = nodes[place];
    if (typeof node !== 'object' || remaining-- <= 0 || depth > MAX_DEPTH || isHidden(node, nodes)) return undefined;
    const { tag, attributes = {}, value } = node;
    const inside = contentOf(node).filter((child) => child < place);
    const own = inside
      .map((child) => (typeof nodes[child] === 'string' ? nodes[child] : ''))
      .join('')
      .replace(/[\s\u200b]+/g, ' ')
      .trim();
    const role = roleOf(node);
    const position = content.elements.length;
    const wrapper: typeof label = tag === 'label' ? {} : label;
    const within = around !== 'navigation' && /^(navigation|list|table|grid)$/.test(role ?? '') ? role : around;
    const first = visibleChildren(node, inside, nodes)
      .map((child) => visit(child, wrapper, within, depth + 1))
      .find(Boolean);
    const text = own || first;
    if (tag === 'label') wrapper!.text = text;
    if (attributes.id) words.set(attributes.id, text);
    if (tag === 'label' && attributes.for) words.set(`for ${attributes.for}`, text);
    const isShape = tag === 'svg' || inside.length === 0;
    if (isShape && !role && (tag === 'svg' || attributes.class || attributes.style))
      content.shapes.push({ key: `${tag} ${attributes.class}`, place });

    const state = stateOf(node, role);
    const name = role || state ? (attributes['aria-label'] ?? attributes.alt) : undefined;
    const isControl = state !== undefined || isField(role) || /^(radio|progressbar|img)$/.test(role ?? '');
    const hasText = role && role !== 'navigation' && !(around === 'navigation' && role === 'list') && (text ?? name);
    const elements: VisibleElement[] = [
      ...(own || hasText || isControl ? [{ role, name, text, state, value, within: around, place }] : []),
      ...(own && CONTAINER.test(role ?? '') ? [{ text: own, within: around, place }] : []),
      ...flagsOf(node).map((flag) => ({ role, name, flag, place })),
    ];
    content.elements.splice(position, 0, ...elements);
    if (elements.length > 0 && !name && (role || state)) unnamed.push([elements, attributes, label]);
    return text;
  }

  visit(root, undefined, undefined, 0);
  for (const [elements, { id, placeholder, 'aria-labelledby': labelledBy = '' }, label] of unnamed) {
    const name = words.get(labelledBy.split(' ')[0]!) ?? words.get(`for ${id}`) ?? label?.text ?? placeholder;
    // A switch with no label is known by the words beside it.
    const at = elements[0]!.state && !elements[0]!.text ? content.elements.indexOf(elements.at(-1)!) : -1;
    const beside =
      at < 0
        ? undefined
        : [content.elements[at + 1], content.elements[at - elements.length]].find((one) => !one?.role && one?.text);
    for (const element of elements) element.name = name ?? beside?.text ?? (element.flag && elements[0]!.text);
  }
  return content;
}

export const textOf = (element: VisibleElement | undefined): string | undefined =>
  (element?.text ?? element?.name)?.replace(/\s+/g, ' ').trim() || undefined;

export const elementKey = ({ role, name, text, state, value, flag }: VisibleElement): string =>
  JSON.stringify(flag ? [flag, role, name] : CONTAINER.test(role ?? '') ? [role] : [role, name, text, state, value]);

/** The items of `these` that are not in `those`. Each item of `those` removes only one match. */
export function without<Item>(these: readonly Item[], those: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const counts = new Map<string, number>();
  for (const key of those.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return these.filter((item) => {
    const key = keyOf(item);
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count <= 0;
  });
}
