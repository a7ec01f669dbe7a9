import type { ElementSummary } from '../../trace/events';
import type { Lead } from './leads';

export interface Naming {
  name: string;
  /** Words from the screen, when the name is not those words already. */
  text?: string;
  tone: 'loading' | 'error' | 'plain';
}

const LONGEST = 48;
const LOADING = /^(loading|fetching|please wait)\b/i;
const ONGOING = /(…|\.\.\.)$/;
const TROUBLE = /\b(error|failed|failure|could not|couldn.t|cannot|can.t|unable|went wrong|invalid|required)\b/i;
const SHAPES = new Map([
  ['dialog', 'Dialog'],
  ['alertdialog', 'Dialog'],
  ['menu', 'Menu'],
  ['listbox', 'Options'],
  ['table', 'Table'],
  ['grid', 'Table'],
  ['row', 'Table'],
  ['list', 'List'],
  ['listitem', 'List'],
  ['form', 'Form'],
]);

const wordsOf = (element: ElementSummary | undefined): string | undefined =>
  (element?.text ?? element?.name)?.replace(/\s+/g, ' ').trim() || undefined;

function shorten(words: string): string {
  const characters = [...words];
  return characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join('')}…` : words;
}

/** Names a state by what came onto the screen, or else by what left it. Nothing when neither says anything. */
export function nameState(
  shown: readonly ElementSummary[],
  hidden: readonly ElementSummary[],
  leads: readonly Lead[],
): Naming | undefined {
  const indexOf = (role: string) => shown.findIndex((element) => element.role === role);
  // A container's own words are those of its first child.
  const wordsFrom = (index: number) => (index < 0 ? undefined : shown.slice(index).map(wordsOf).find(Boolean));
  const called = (name: string, words: string | undefined, tone: Naming['tone']): Naming =>
    words && words !== name ? { name, text: shorten(words), tone } : { name, tone };
  const quoting = (words: string, tone: Naming['tone'] = 'plain'): Naming => ({ name: shorten(words), tone });

  const words = shown.map(wordsOf).filter((text) => text !== undefined);
  const failed = leads.findLast(({ kind }) => kind === 'request')?.failed;

  // An alert may as well bring good news, so the role alone does not make an error.
  const alert = wordsFrom(indexOf('alert'));
  if (alert && (failed || TROUBLE.test(alert))) return called('Error', alert, 'error');
  const trouble = failed && words.find((text) => TROUBLE.test(text));
  if (trouble) return called('Error', trouble, 'error');
  if (alert) return quoting(alert);

  const loading = words.find((text) => LOADING.test(text) && (ONGOING.test(text) || text.split(' ').length <= 3));
  const shape = shown.findIndex(({ role }) => SHAPES.has(role ?? ''));
  if (loading) return { name: 'Loading', tone: 'loading' };
  if (shape < 0 && indexOf('progressbar') >= 0) {
    return called('Loading', wordsOf(shown[indexOf('progressbar')]), 'loading');
  }
  if (shape >= 0) return called(SHAPES.get(shown[shape]!.role!)!, wordsFrom(shape), 'plain');

  const best = wordsFrom(indexOf('status')) ?? wordsFrom(indexOf('heading')) ?? words[0];
  if (best) return quoting(best, /ing\b/.test(best) && ONGOING.test(best) ? 'loading' : 'plain');

  const gone = hidden.map(wordsOf).find(Boolean);
  return gone ? quoting(`Without “${shorten(gone)}”`) : undefined;
}
