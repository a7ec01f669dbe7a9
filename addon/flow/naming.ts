import { isField, wordsOf, type Sight } from './sights';

export interface Naming {
  name: string;
  /** Words from the screen, when the name is not those words already. */
  text?: string;
  /** `unhandled` is a failure that the screen does not tell of, or that broke it. */
  tone: 'loading' | 'error' | 'unhandled' | 'plain';
}

export const NO_ERROR_STATE: Naming = { name: 'No error state', tone: 'unhandled' };
export const CRASH: Naming = { name: 'Crash', tone: 'unhandled' };

const LONGEST = 48;
const OVERLAYS = new Map(Object.entries({ dialog: 'Dialog', alertdialog: 'Dialog', menu: 'Menu', listbox: 'Options' }));
const SHAPES = new Map(Object.entries({ table: 'Table', grid: 'Table', list: 'List', form: 'Form' }));

function shorten(words: string): string {
  const characters = [...words];
  return characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join('')}…` : words;
}

/** A container's own words are those of its first child. What stands in for a picture comes last. */
const wordsFrom = (sights: readonly Sight[], index: number): string | undefined =>
  index < 0
    ? undefined
    : (wordsOf(sights.slice(index).find(({ text }) => text)) ?? sights.slice(index).map(wordsOf).find(Boolean));

export const called = (name: string, words: string | undefined, tone: Naming['tone'] = 'plain'): Naming =>
  words && words !== name ? { name, text: shorten(words), tone } : { name, tone };

const quoting = (words: string): Naming => ({ name: shorten(words), tone: 'plain' });

/** It puts words on the screen, as against a field's value or a control's state. */
export const isWorded = (sight: Sight): boolean =>
  !sight.flag && !sight.state && !isField(sight.role) && wordsOf(sight) !== undefined;

export const worded = (sights: readonly Sight[]): Sight[] => sights.filter(isWorded);

/** What an error says: its alert, or else its first words that are no button's. */
export function errorWords(shown: readonly Sight[]): string | undefined {
  const sights = worded(shown);
  return wordsOf(
    sights.find(({ role }) => role === 'alert') ?? sights.find(({ role }) => role !== 'button') ?? sights[0],
  );
}

function controlName(sight: Sight | undefined): Naming | undefined {
  const label = sight && (sight.name ?? sight.text);
  return (
    sight &&
    quoting(`${label ? shorten(label) : sight.role === 'switch' ? 'Switch' : 'Control'} ${sight.state ?? sight.flag}`)
  );
}

/** Names a state by what came onto the screen. `changed` is a control among that which had another state before. */
export function nameSights(shown: readonly Sight[], changed?: Sight): Naming | undefined {
  const sights = shown.filter(
    (sight) => isWorded(sight) || (!sight.flag && (OVERLAYS.has(sight.role!) || SHAPES.has(sight.role!))),
  );
  const indexOf = (fits: (role: string) => boolean): number => sights.findIndex(({ role }) => fits(role ?? ''));
  const overlay = indexOf((role) => OVERLAYS.has(role));
  if (overlay >= 0)
    return called(OVERLAYS.get(sights[overlay]!.role!)!, sights[overlay]!.name ?? wordsFrom(sights, overlay));
  const alert = wordsFrom(
    sights,
    indexOf((role) => role === 'alert'),
  );
  if (alert) return quoting(alert);
  if (changed) return controlName(changed);

  const shapeOf = (sight: Sight | undefined) => SHAPES.get(sight?.role ?? '') ?? SHAPES.get(sight?.within ?? '');
  const first = sights.findIndex((sight) => shapeOf(sight) ?? /^(heading|status)$/.test(sight.role ?? ''));
  const shape = shapeOf(sights[first]);
  if (shape) return called(shape, wordsFrom(sights, first));
  const words = wordsFrom(sights, Math.max(0, first));
  const control = shown.find(({ state, name, text }) => state && (words === undefined || (name ?? text) === words));
  if (control) return control.state === 'closed' ? quoting(wordsOf(control) ?? 'Closed') : controlName(control);
  return words ? quoting(words) : controlName(shown.find(({ flag }) => flag === 'disabled'));
}
