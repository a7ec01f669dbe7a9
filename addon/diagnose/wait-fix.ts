import type { EventOf, ElementSummary, UpdateEvent } from '../trace/events';
import { triggers } from './triggers';
import { perTrace, type TraceIndex } from './trace-index';

/** A string as JavaScript source. */
export const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

/** A step as code. The preview of an element or a function is none, and gives way to an ellipsis. */
export const callOf = ({ name, label }: EventOf<'step'>): string =>
  label.startsWith(`${name}(`) ? label.replace(/<.*>|ƒ/, '…') : `expect(…).${name}(…)`;

/** Skeletons fill their boxes with zero-width characters. */
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

const isQuotable = (text: string | undefined): text is string => VISIBLE.test(text ?? '') && !text!.includes('•••');

/** The end of a query's name, and its arguments. */
function queryFor({ text, role, name }: ElementSummary): string | undefined {
  if (isQuotable(text)) return `ByText(${quote(text)})`;
  if (!role) return undefined;
  return isQuotable(name) ? `ByRole(${quote(role)}, { name: ${quote(name)} })` : `ByRole(${quote(role)})`;
}

const containerOf = ({ portal }: ElementSummary): string => (portal ? 'within(document.body)' : 'canvas');

/** Words say most to a reader. An avatar's initial or a bare number says less than a name, and a bare role least. */
function vagueness({ text, name }: ElementSummary): number {
  if (isQuotable(text)) return text.length > 2 ? 0 : 2;
  return isQuotable(name) ? 1 : 3;
}

const byTelling = (elements: readonly ElementSummary[]): ElementSummary[] =>
  elements.filter((element) => queryFor(element) !== undefined).sort((a, b) => vagueness(a) - vagueness(b));

/** For each commit, a wait that ends with it: for something that was not on screen before, or is gone after. */
const waitsByCommit = perTrace((index) => {
  const waits = new Map<number, string>();
  const onScreen = new Map<string | undefined, number>();
  const copies = (element: ElementSummary) => onScreen.get(queryFor(element)) ?? 0;
  for (const { id, shown = [], hidden = [] } of index.of('commit')) {
    const replaced = new Set(hidden.map(queryFor));
    const fresh = byTelling(shown).filter((element) => copies(element) === 0 && !replaced.has(queryFor(element)));
    for (const element of hidden) onScreen.set(queryFor(element), Math.max(0, copies(element) - 1));
    for (const element of shown) onScreen.set(queryFor(element), copies(element) + 1);
    const come = fresh.find((element) => copies(element) === 1) ?? fresh[0];
    const gone = byTelling(hidden).find((element) => copies(element) === 0);
    if (come) waits.set(id, `await ${containerOf(come)}.find${copies(come) > 1 ? 'All' : ''}${queryFor(come)}`);
    else if (gone) waits.set(id, `await waitFor(() => expect(${containerOf(gone)}.query${queryFor(gone)}).toBeNull())`);
  }
  return waits;
});

/** Code that waits for the last thing that these updates changed on screen, or else for all work to end. */
export function waitFix(index: TraceIndex, updates: readonly UpdateEvent[]): string {
  const waits = waitsByCommit(index);
  const triggerOf = triggers(index);
  const last = updates.findLast(({ commit }) => commit !== undefined);
  // A wait for an earlier commit would end too soon, unless the rest follows from it without a pause.
  const shown = updates.findLast(({ commit }) => commit !== undefined && waits.has(commit));
  return shown && last && triggerOf(shown) === triggerOf(last) ? waits.get(shown.commit!)! : 'await settled()';
}
