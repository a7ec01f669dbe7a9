import { clip } from './limits';

const ROLES: Record<string, string> = {
  button: 'button',
  dialog: 'dialog',
  img: 'img',
  li: 'listitem',
  option: 'option',
  progress: 'progressbar',
  select: 'combobox',
  table: 'table',
  textarea: 'textbox',
  ul: 'list',
  ol: 'list',
};

const INPUT_ROLES: Record<string, string> = {
  button: 'button',
  checkbox: 'checkbox',
  email: 'textbox',
  number: 'spinbutton',
  radio: 'radio',
  range: 'slider',
  search: 'searchbox',
  submit: 'button',
  text: 'textbox',
};

export const squash = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** The role, for the common elements whose role does not depend on what surrounds them. */
export function roleOf(element: Element): string | undefined {
  const explicit = element.getAttribute('role');
  if (explicit) return explicit.split(' ', 1)[0];
  if (element instanceof HTMLInputElement) return INPUT_ROLES[element.type];
  if (element.localName === 'a') return element.hasAttribute('href') ? 'link' : undefined;
  return /^h[1-6]$/.test(element.localName) ? 'heading' : ROLES[element.localName];
}

export const labelOf = (element: Element): string | undefined =>
  element.getAttribute('aria-label') || element.getAttribute('alt') || undefined;

const MAX_NAME = 40;

function leadingText(element: Element): string {
  const walker = element.ownerDocument.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let text = '';
  for (let nodes = 0; nodes < 20 && text.length <= MAX_NAME && walker.nextNode(); nodes++) {
    text += walker.currentNode.nodeValue;
  }
  return text;
}

/** `button "Save"`. It reads no layout. */
export function describeElement(element: Element): string {
  const label = (element as HTMLInputElement).labels?.[0];
  const name = squash(labelOf(element) ?? element.getAttribute('placeholder') ?? leadingText(label ?? element));
  return `${roleOf(element) ?? element.localName}${name && ` "${clip(name, MAX_NAME)}"`}`;
}
