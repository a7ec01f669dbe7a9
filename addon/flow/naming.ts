import { isField, textOf, type VisibleElement } from './visible-elements';

export interface Naming {
  name: string;
  /** Words from the screen, when the name is not those words already. */
  text?: string;
  /** `unhandled` is a failure that shows no error on the screen, or that crashes it. */
  tone: 'loading' | 'error' | 'unhandled' | 'plain';
}

export const NO_ERROR_STATE: Naming = { name: 'No error state', tone: 'unhandled' };
export const CRASH: Naming = { name: 'Crash', tone: 'unhandled' };

/** A name is the title of a card, and can be taken from a whole paragraph on the screen. */
const MAX_NAME_LENGTH = 48;
const OVERLAYS = new Map(Object.entries({ dialog: 'Dialog', alertdialog: 'Dialog', menu: 'Menu', listbox: 'Options' }));
const STRUCTURES = new Map(Object.entries({ table: 'Table', grid: 'Table', list: 'List', form: 'Form' }));

function shorten(words: string): string {
  const characters = [...words];
  return characters.length > MAX_NAME_LENGTH ? `${characters.slice(0, MAX_NAME_LENGTH - 1).join('')}…` : words;
}

/**
 * The first text from this index on, since a container's text is in its children. An `alt` or a label is the fallback.
 */
const textFrom = (elements: readonly VisibleElement[], index: number): string | undefined =>
  index < 0
    ? undefined
    : (textOf(elements.slice(index).find(({ text }) => text)) ?? elements.slice(index).map(textOf).find(Boolean));

export const named = (name: string, words: string | undefined, tone: Naming['tone'] = 'plain'): Naming =>
  words && words !== name ? { name, text: shorten(words), tone } : { name, tone };

const namedByText = (words: string): Naming => ({ name: shorten(words), tone: 'plain' });

/** Whether the element shows text, as opposed to a field's value or a control's state. */
export const hasText = (element: VisibleElement): boolean =>
  !element.flag && !element.state && !isField(element.role) && textOf(element) !== undefined;

export const withText = (elements: readonly VisibleElement[]): VisibleElement[] => elements.filter(hasText);

/** The text of an error: that of its alert, or else the first text that is not on a button. */
export function errorText(shown: readonly VisibleElement[]): string | undefined {
  const elements = withText(shown);
  return textOf(
    elements.find(({ role }) => role === 'alert') ?? elements.find(({ role }) => role !== 'button') ?? elements[0],
  );
}

function controlName(element: VisibleElement | undefined): Naming | undefined {
  const label = element && (element.name ?? element.text);
  return (
    element &&
    namedByText(
      `${label ? shorten(label) : element.role === 'switch' ? 'Switch' : 'Control'} ${element.state ?? element.flag}`,
    )
  );
}

/** Names a state after the elements that appeared. `changed` is a control among them whose state has changed. */
export function nameFromElements(shown: readonly VisibleElement[], changed?: VisibleElement): Naming | undefined {
  const elements = shown.filter(
    (element) => hasText(element) || (!element.flag && (OVERLAYS.has(element.role!) || STRUCTURES.has(element.role!))),
  );
  const indexOf = (fits: (role: string) => boolean): number => elements.findIndex(({ role }) => fits(role ?? ''));
  const overlay = indexOf((role) => OVERLAYS.has(role));
  if (overlay >= 0)
    return named(OVERLAYS.get(elements[overlay]!.role!)!, elements[overlay]!.name ?? textFrom(elements, overlay));
  const alert = textFrom(
    elements,
    indexOf((role) => role === 'alert'),
  );
  if (alert) return namedByText(alert);
  if (changed) return controlName(changed);

  const structureOf = (element: VisibleElement | undefined) =>
    STRUCTURES.get(element?.role ?? '') ?? STRUCTURES.get(element?.within ?? '');
  const first = elements.findIndex((element) => structureOf(element) ?? /^(heading|status)$/.test(element.role ?? ''));
  const structure = structureOf(elements[first]);
  if (structure) return named(structure, textFrom(elements, first));
  const words = textFrom(elements, Math.max(0, first));
  const control = shown.find(({ state, name, text }) => state && (words === undefined || (name ?? text) === words));
  if (control) return control.state === 'closed' ? namedByText(textOf(control) ?? 'Closed') : controlName(control);
  return words ? namedByText(words) : controlName(shown.find(({ flag }) => flag === 'disabled'));
}
