// Chooses what a story's play function waits for, to prove that a state is on the screen.
import { generousTimeout } from '../../diagnose/advice/choose-wait';
import type { Query, Wait } from '../../diagnose/advice/wait';
import { MAX_CHAIN } from '../../diagnose/analysis/chains';
import { groupBy } from '../../diagnose/analysis/trace-index';
import { isWork } from '../../trace/failure';
import { causeChain, eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import type { PageNode } from './page-nodes';
import { isBlank, type Shot, type Tried } from './trial-screens';

export type StateWait = Extract<Wait, { query: Query }> & {
  /** The element is there in other states too, but is enabled then. */
  isDisabled?: boolean;
  /** The query's text is a CSS selector, since the state has no text, role or label. */
  isSelector?: boolean;
};

interface Sign {
  query: Query;
  isDisabled?: boolean;
  isSelector?: boolean;
  isInCanvas: boolean;
}

/** The ways to find an element, with what a person reads first. */
const WAYS: ((node: PageNode) => Omit<Sign, 'isInCanvas'> | false | '' | undefined)[] = [
  ({ text }) => text && { query: { by: 'Text', text } },
  ({ role = '', isAriaHidden }) =>
    /^(progressbar|status)$/.test(role) && !isAriaHidden && { query: { by: 'Role', role } },
  ({ attributes: { 'aria-label': text } }) => text && { query: { by: 'LabelText', text } },
  ({ attributes: { 'data-testid': text } }) => text && { query: { by: 'TestId', text } },
  ({ text, control }) =>
    text &&
    control?.role === 'button' &&
    'disabled' in control.attributes && {
      query: { by: 'Role', role: 'button', name: control.attributes['aria-label'] ?? text },
      isDisabled: true,
    },
];

/** A name that a person has written, and not a hash, a size or a colour. */
const PLAIN_NAME = /^[A-Za-z][A-Za-z_-]+$/;

function selectorsOf({ attributes }: PageNode): string[] {
  const data = Object.entries(attributes).filter(
    ([name, value]) => /^(data-[a-z-]+|aria-busy)$/.test(name) && PLAIN_NAME.test(value),
  );
  const classes =
    attributes.class?.split(/\s+/).filter((name) => PLAIN_NAME.test(name) && !name.startsWith('css-')) ?? [];
  return [...data.map(([name, value]) => `[${name}="${value}"]`), ...classes.map((name) => `.${name}`)];
}

/** A skeleton or a spinner has no words. Its selector is the one that most such elements share, an attribute if possible. */
function selectorSigns(nodes: PageNode[]): Sign[] {
  const all = nodes.flatMap((node) => selectorsOf(node).map((text) => ({ text, node })));
  const score = (same: typeof all): number =>
    same.filter(({ node }) => node.isLeaf && !node.text).length + (same[0]!.text.startsWith('[') ? 0.5 : 0);
  return [...groupBy(all, ({ text }) => text).values()]
    .sort((a, b) => score(b) - score(a))
    .map(([first]) => ({
      query: { by: 'TestId', text: first!.text },
      isSelector: true,
      isInCanvas: first!.node.isInCanvas,
    }));
}

const signsOn = ({ nodes }: Shot): Sign[] => [
  ...WAYS.flatMap((way) =>
    nodes.flatMap((node) => {
      const sign = way(node);
      return sign ? { ...sign, isInCanvas: node.isInCanvas } : [];
    }),
  ),
  ...selectorSigns(nodes),
];

const keyOf = ({ query, isDisabled }: Sign): string => JSON.stringify([query, isDisabled]);

/** Whether a story with this screen already shows what the wait is for. Its text may name another record than `url` does. */
export function isMetBy(wait: StateWait, shot: Shot, url = ''): boolean {
  const text = wait.query.by === 'Text' ? wait.query.text : '';
  const record = url.split(/[/?=&]/).findLast((part) => /[\d@]/.test(part) && text.includes(part));
  const start = record && text.slice(0, text.indexOf(record));
  if (start && shot.nodes.some((node) => node.text.startsWith(start))) return true;
  return signsOn(shot).some((sign) => keyOf(sign) === keyOf({ ...wait, isInCanvas: true }));
}

/** Testing Library's default timeout leaves room for this much. */
const QUICK = 600;

/** A trial skips the time between retries, and a story cannot. */
function timeoutUntil(trace: Trace, tried: number, last: number): number | undefined {
  const first = eventById(trace, tried)!;
  const attempts = trace.events.filter(
    (event) =>
      isWork(event) && event.id <= last && (event === first || causeChain(trace, event, MAX_CHAIN).includes(first)),
  );
  const chain = causeChain(trace, attempts.at(-1)!, MAX_CHAIN);
  const delays = chain.map((link) =>
    link.kind === 'timer' ? link.delay : isWork(link) && link.id < tried ? (link.end ?? link.at) - link.at : 0,
  );
  const total = delays.reduce((sum, delay) => sum + delay, 0);
  return total < QUICK ? undefined : generousTimeout(total);
}

/** `text` is the state's words, if it has any. Undefined if no query tells `shots` from `others`. */
export function waitForState(tried: Tried, shots: Shot[], others: Shot[], text?: string): StateWait | undefined {
  const elsewhere = new Set(others.flatMap(signsOn).map(keyOf));
  const hasWords = ({ query }: Sign): boolean => 'text' in query && query.text === text;
  const shot = shots.find((one) => signsOn(one).some(hasWords)) ?? shots.at(-1)!;
  const signs = signsOn(shot).filter((sign) => !elsewhere.has(keyOf(sign)));
  // A control that is disabled while a page loads, such as its paging, is not what the user takes for loading.
  const isWordless = ({ query, isDisabled }: Sign): boolean =>
    query.by !== 'Text' && (!isDisabled || !isBlank(tried.before));
  const sign = signs.find(hasWords) ?? (shot === tried.held ? signs.find(isWordless) : undefined);
  if (!sign) return undefined;
  const same = signs.filter((one) => keyOf(one) === keyOf(sign));
  const inCanvas = same.filter(({ isInCanvas }) => isInCanvas);
  const { trace, facts } = tried;
  return {
    ...{
      type: 'appears',
      query: sign.query,
      isDisabled: sign.isDisabled,
      isSelector: sign.isSelector,
      inPortal: inCanvas.length === 0,
    },
    isSeveral: (inCanvas.length || same.length) > 1,
    timeout: timeoutUntil(trace, facts.event, shot === tried.held ? facts.event : facts.end!),
  };
}
