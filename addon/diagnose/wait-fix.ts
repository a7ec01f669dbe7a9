import type { EventOf, ElementSummary, UpdateEvent } from '../trace/events';
import type { Advice } from './advice';
import { inherit } from './chains';
import { wordsOf } from './idiom';
import type { Import } from './imports';
import { isPlay, triggers } from './triggers';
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

const byText = ({ text }: ElementSummary): string | undefined =>
  isQuotable(text) ? `ByText(${quote(text)})` : undefined;

/** The end of a query's name, and its arguments. */
function queryFor(element: ElementSummary): string | undefined {
  const { role, name } = element;
  if (role && isQuotable(name)) return `ByRole(${quote(role)}, { name: ${quote(name)} })`;
  return byText(element) ?? (role && `ByRole(${quote(role)})`);
}

/** The main content first: a heading, a message, the longest text, a control. An initial or a bare role says least. */
function rank({ text, role, name }: ElementSummary): number {
  const words = [name, text].find(isQuotable);
  if (words === undefined) return 6;
  if (role === 'heading') return 0;
  if (/^(alert|alertdialog|dialog|status)$/.test(role ?? '')) return 1;
  // One lower-case word is often the name of an icon, which its font draws.
  if (words.length <= 2 || (!role && /^[a-z_]+$/.test(words))) return 5;
  return isQuotable(name) ? 4 : 3 + 1 / words.length;
}

const byRank = (elements: readonly ElementSummary[]): ElementSummary[] =>
  elements.filter((element) => queryFor(element) !== undefined).sort((a, b) => rank(a) - rank(b));

/** How long Testing Library waits unless it is told otherwise. */
const DEFAULT_TIMEOUT = 1_000;

/** A timeout with room to spare, in whole seconds, for something that takes this long. */
export const roomyTimeout = (ms: number): number => Math.ceil((2 * ms) / 1000) * 1000;

/** For each event, the time that real timers have put between it and what the test did. No machine is quicker. */
const timerDelays = perTrace((index) =>
  inherit<number>(index, (event, delay = 0) => {
    if (isPlay(event)) return 0;
    return event.kind === 'timer' && !event.virtual ? delay + event.delay : delay;
  }),
);

function waitFor(element: ElementSummary, copies: number, canvas: string, delay: number): Advice {
  const options = delay < DEFAULT_TIMEOUT ? '' : `, { timeout: ${roomyTimeout(delay)} }`;
  const container = element.portal ? 'within(document.body)' : canvas;
  const imports: Import[] = element.portal ? ['within'] : canvas === 'screen' ? [canvas] : [];
  if (copies > 0) {
    const query = queryFor(element)!;
    // The wait's options come third, after the query's.
    const call = options ? `${query.slice(0, -1)}${query.endsWith('})') ? '' : ', {}'}${options})` : query;
    return { text: `await ${container}.find${copies > 1 ? 'All' : ''}${call}`, imports };
  }
  // An element on its way out often loses its role before it goes.
  const query = `${container}.queryAll${byText(element) ?? queryFor(element)}`;
  return {
    text: `await waitFor(() => expect(${query}).toHaveLength(0)${options})`,
    imports: ['expect', 'waitFor', ...imports],
  };
}

/** For each commit, a wait that ends with it: for something that was not on screen before, or is gone after. */
const waitsByCommit = perTrace((index) => {
  const waits = new Map<number, Advice>();
  const onScreen = new Map<string | undefined, number>();
  const keyOf = (element: ElementSummary) => byText(element) ?? queryFor(element);
  const copies = (element: ElementSummary) => onScreen.get(keyOf(element)) ?? 0;
  // A test's clean-up takes everything off the screen, in the commit that would have shown a late update.
  const cleanUp = index.trace.runner
    ? index.of('update').find(({ type, at }) => type === 'root' && at >= (index.playEnd ?? Infinity))
    : undefined;
  for (const commit of index.of('commit')) {
    const { id, shown = [], hidden = [] } = commit;
    if (cleanUp && id > cleanUp.id) break;
    const replaced = new Set(hidden.map(keyOf));
    const fresh = byRank(shown).filter((element) => copies(element) === 0 && !replaced.has(keyOf(element)));
    for (const element of hidden) onScreen.set(keyOf(element), Math.max(0, copies(element) - 1));
    for (const element of shown) onScreen.set(keyOf(element), copies(element) + 1);
    const come = fresh.find((element) => copies(element) === 1) ?? fresh[0];
    const telling = come ?? byRank(hidden).find((element) => copies(element) === 0);
    const delay = timerDelays(index).get(commit) ?? 0;
    if (telling) waits.set(id, waitFor(telling, copies(telling), wordsOf(index.trace).canvas, delay));
  }
  return waits;
});

/** The wait for the last of these updates that changed anything on screen. */
export const lastWaitFor = (index: TraceIndex, updates: readonly UpdateEvent[]): Advice | undefined =>
  updates.map(({ commit = -1 }) => waitsByCommit(index).get(commit)).findLast(Boolean);

export const SETTLED: Advice = { text: 'await settled()', imports: ['settled'] };

/** Code that waits for the last thing that these updates changed on screen, or else for all work to end. */
export function waitFix(index: TraceIndex, updates: readonly UpdateEvent[]): Advice {
  const waits = waitsByCommit(index);
  const triggerOf = triggers(index);
  const last = updates.findLast(({ commit }) => commit !== undefined);
  // A wait for an earlier commit would end too soon, unless the rest follows from it without a pause.
  const shown = updates.findLast(({ commit }) => commit !== undefined && waits.has(commit));
  if (!shown || !last || triggerOf(shown) !== triggerOf(last)) return SETTLED;
  // Each chunk of a stream is a pause.
  const trigger = triggerOf(last);
  const isUnfinished = trigger?.kind === 'task' && (trigger.end === undefined || shown.commit !== last.commit);
  return isUnfinished ? SETTLED : waits.get(shown.commit!)!;
}
