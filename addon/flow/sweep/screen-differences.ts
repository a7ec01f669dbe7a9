// What one screen has that others lack.
import { isLoadingIndicator } from '../loading';
import { errorText, hasText } from '../naming';
import { shapesOnlyIn } from '../screen';
import { elementKey, textOf, without, type ScreenContent, type VisibleElement } from '../visible-elements';
import type { PageNode } from './page-nodes';
import { wordsIn, type Shot, type Tried } from './trial-screens';

export const onlyIn = (shot: ScreenContent, ...others: (ScreenContent | undefined)[]): VisibleElement[] =>
  others.reduce((left, other) => without(left, other?.elements ?? [], elementKey), shot.elements);

export const looksSame = (a: ScreenContent, b: ScreenContent): boolean =>
  onlyIn(a, b).length + onlyIn(b, a).length + shapesOnlyIn(a, b).length + shapesOnlyIn(b, a).length === 0;

export const quoted = (elements: VisibleElement[]): string => {
  const text = errorText(elements);
  return text ? `: "${text}"` : '';
};

/** The same words with another number, or with more words added, as in `Orders (0)` or in a title that gains a name. */
export const growsInto = (element: VisibleElement, other: VisibleElement): boolean =>
  hasText(element) && !isLoadingIndicator(element) && wordsIn(textOf(other)).startsWith(wordsIn(textOf(element)));

/** A count or a date that stands in for the real one looks like data, and does not say that anything is coming. */
const isDefaultValue = (element: VisibleElement): boolean =>
  hasText(element) && !isLoadingIndicator(element) && /\d/.test(textOf(element)!);

/** What only this screen has, with the plainest signs of loading first. */
export function placeholdersIn(shot: Shot, ...others: (Shot | undefined)[]): VisibleElement[] {
  const replacements = others.flatMap((other) => (other ? onlyIn(other, shot) : []));
  return onlyIn(shot, ...others)
    .filter((element) => !isDefaultValue(element) && !replacements.some((other) => growsInto(element, other)))
    .sort((a, b) => Number(isLoadingIndicator(b)) - Number(isLoadingIndicator(a)));
}

/** The elements whose text the end of a trial has added to the page, also numbers and the options of a closed `select`. */
export const textsGained = ({ held, end }: Tried): PageNode[] =>
  without(end.nodes, held.nodes, ({ text }) => text).filter(({ text }) => text);
