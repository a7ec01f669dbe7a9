import type { ElementSummary, EventOf } from '../../trace/events';
import type { Import } from './imports';

/** A Testing Library query, without its `get`, `find` or `query`. */
export type Query = { by: 'Text' | 'TestId' | 'LabelText'; text: string } | { by: 'Role'; role: string; name?: string };

interface OnScreen {
  query: Query;
  /** The element is outside the story's canvas. */
  inPortal: boolean;
  /** Absent where the default is long enough. */
  timeout?: number;
}

/** Something that a test can await. `flush` is an empty `act`. */
export type Wait =
  | ({ type: 'appears' | 'disappears'; isSeveral: boolean } & OnScreen)
  /** `first` is the wait for the element that animates, if the animation has not begun yet. */
  | { type: 'animations'; first?: Wait }
  | { type: 'settled' | 'flush' };

/** An element that a query can find. One that is known by its test id has nothing else. */
export type Findable = ElementSummary & { testId?: string };

/** What a commit added to the screen, or removed from it. */
export const findableIn = (commit: EventOf<'commit'>, side: 'shown' | 'hidden'): Findable[] => [
  ...(commit[side] ?? []),
  ...(commit[`${side}TestIds`] ?? []).map((testId) => ({ testId })),
];

/** How to write code in one file. Printed advice uses the host's usual style, and an edit uses its file's style. */
export interface CodeStyle {
  /** Writes a string literal. */
  quote(text: string): string;
  /** Returns the local name for this import. */
  use(name: Import): string;
  /** How to call a query such as `findByText` on the story's canvas or the test's screen. */
  query(name: string): string;
  /** The file uses jest-dom's matchers. */
  readonly hasDomMatchers?: boolean;
  /** What goes between two statements. By default they share a line. */
  readonly separator?: string;
}

/** A string as JavaScript source. */
export function quote(text: string, mark = "'"): string {
  const json = JSON.stringify(text);
  return mark === '"' ? json : `'${json.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** The arguments of a query. */
function argumentsOf(query: Query, { quote }: CodeStyle): string[] {
  if (query.by !== 'Role') return [quote(query.text)];
  return query.name === undefined ? [quote(query.role)] : [quote(query.role), `{ name: ${quote(query.name)} }`];
}

/** The wait as a statement, without its semicolon. */
export function writeWait(wait: Wait, style: CodeStyle): string {
  if (wait.type === 'animations') {
    const first = wait.first ? writeWait(wait.first, style) + (style.separator ?? '; ') : '';
    return `${first}await ${style.use('waitFor')}(() => ${style.use('expect')}(document.getAnimations()).toHaveLength(0))`;
  }
  if (!('query' in wait))
    return wait.type === 'settled' ? `await ${style.use('settled')}()` : `await ${style.use('act')}(async () => {})`;
  const callee = (name: string): string =>
    wait.inPortal ? `${style.use('within')}(document.body).${name}` : style.query(name);
  const args = argumentsOf(wait.query, style);
  const options = wait.timeout === undefined ? [] : [`{ timeout: ${wait.timeout} }`];
  if (wait.type === 'disappears') {
    const [all, matcher] =
      style.hasDomMatchers && !wait.isSeveral ? ['', 'not.toBeInTheDocument()'] : ['All', 'toHaveLength(0)'];
    const found = `${callee(`query${all}By${wait.query.by}`)}(${args.join(', ')})`;
    return `await ${style.use('waitFor')}(${[`() => ${style.use('expect')}(${found}).${matcher}`, ...options].join(', ')})`;
  }
  // The wait's options come third, after the query's.
  if (options.length > 0 && args.length === 1) args.push('{}');
  return `await ${callee(`find${wait.isSeveral ? 'All' : ''}By${wait.query.by}`)}(${[...args, ...options].join(', ')})`;
}
