import { roleOf as roleBy } from '../../trace/role';
import { clip } from './limits';

export const squash = (text: string): string => text.replace(/\s+/g, ' ').trim();

// A form's fields and a custom element's members can shadow DOM properties, so we read from the prototype.
export const attribute = (element: Element, name: string): string | null =>
  Element.prototype.getAttribute.call(element, name);

export const real = <Key extends keyof Element>(element: Element, key: Key): Element[Key] =>
  Reflect.get(Element.prototype, key, element);

export const tagOf = (element: Element): string => real(element, 'localName');

export const roleOf = (element: Element, tag = tagOf(element)): string | undefined =>
  roleBy(tag, (name) => attribute(element, name));

export const labelOf = (element: Element): string | undefined =>
  attribute(element, 'aria-label') || attribute(element, 'alt') || undefined;

const LABELLED = /^(button|input|meter|output|progress|select|textarea)$/;

/** The maximum length of an element's name. A longer name would not fit on a row of the timeline. */
const MAX_NAME = 40;

function leadingText(element: Element): string {
  const first = real(element, 'firstChild');
  if (!first) return '';
  if (first.nodeType === Node.TEXT_NODE && !first.nextSibling) return first.nodeValue!;
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let text = '';
  for (let nodes = 0; nodes < 20 && text.length <= MAX_NAME && walker.nextNode(); nodes++) {
    text += walker.currentNode.nodeValue;
  }
  return text;
}

/** Returns a description such as `button "Save"`, without forcing a layout. */
export function describeElement(element: Element): string {
  const tag = tagOf(element);
  const label = LABELLED.test(tag) ? (element as HTMLInputElement).labels?.[0] : undefined;
  const name = squash(labelOf(element) ?? attribute(element, 'placeholder') ?? leadingText(label ?? element));
  return `${roleOf(element, tag) ?? tag}${name && ` "${clip(name, MAX_NAME)}"`}`;
}
