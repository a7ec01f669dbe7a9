// Writes a new story's play function and `beforeEach`, starting from those of another story.
import type * as t from '@babel/types';
import MagicString from 'magic-string';
import { wordsOf } from '../../diagnose/advice/idiom';
import type { Import } from '../../diagnose/advice/imports';
import type { CodeStyle, Wait } from '../../diagnose/advice/wait';
import type { StateWait } from '../../flow/sweep/state-query';
import type { Reach } from '../../flow/sweep/work';
import { callChain } from '../../trace/code';
import { actsOnPage, eventsOf } from '../../trace/queries';
import { moduleWith } from '../imports';
import { isCallable, type Callable, type SourceFile } from '../source-file';
import { metaOf, type BaseStory, type Members } from './base-story';
import { declared, keyOf, memberOf, type Code } from './code';
import { statementFor } from './wait-statement';

type Member = NonNullable<ReturnType<Members['get']>>;

/** The start of a function, which the new one goes on from. */
interface Start {
  /** The members of the story's context, as they are destructured, or the name that the context has. */
  context: string[] | string;
  statements: string[];
}

const mentions = (text: string, name: string): boolean => text.split(/[^\w$]+/).includes(name);

function startOf(
  code: Code,
  { params: [given], body }: Callable,
  kept?: (statement: t.Node) => string | undefined,
): Start {
  const members = given?.type === 'ObjectPattern' ? given.properties.map((one) => code.copy(one)) : [];
  const statements =
    body.type === 'BlockStatement'
      ? body.body.flatMap((one) => (kept ? kept(one) : code.copy(one)) ?? [])
      : [code.statement(`await ${code.copy(body)}`)];
  return { context: given?.type === 'Identifier' ? given.name : members, statements };
}

function finish(code: Code, base: BaseStory, key: string, { context, statements }: Start): Member {
  const body = code.block(statements);
  const used = [context].flat().filter((member) => mentions(body, member.split(/[^\w$]+/).at(-1)!));
  const given = typeof context === 'string' ? used.join() : used.length > 0 ? `{ ${used.join(', ')} }` : '';
  const prefix = mentions(body, 'await') ? 'async ' : '';
  const own = code.file.nodes.filter((node) => /^Object(Method|Property)$/.test(node.type) && keyOf(node) === key);
  const isMethod = own.length > 0 ? own.some(({ type }) => type === 'ObjectMethod') : key !== 'play';
  return isMethod && base.format !== 'function'
    ? { method: `${prefix}${key}(${given}) ${body}` }
    : { value: `${prefix}(${given}) => ${body}` };
}

/** A member of the story's context, as the function can refer to it. */
function fromContext({ context }: Start, name: string): string {
  if (typeof context === 'string') return `${context}.${name}`;
  if (!context.includes(name)) context.push(name);
  return name;
}

const hookOf = (base: BaseStory, key: string): t.Node | undefined => declared(base.file, base.member(key));

/** A `beforeEach` that ends with this statement. `keepsBase` is for a base story whose own hook is still needed. */
export function beforeEachWith(
  code: Code,
  base: BaseStory,
  keepsBase: boolean,
  statement: (context: (name: string) => string) => string,
): Member {
  const own = keepsBase && base.format !== 'factory' ? hookOf(base, 'beforeEach') : undefined;
  const start = isCallable(own) ? startOf(code, own) : { context: [], statements: [] };
  const cleanUp = start.statements.findIndex((text) => /^return\b/.test(text));
  const added = code.statement(statement((name) => fromContext(start, name)));
  start.statements.splice(cleanUp < 0 ? Infinity : cleanUp, 0, added);
  return finish(code, base, 'beforeEach', start);
}

/** The lines of this file that led to the last action before the work. Undefined if no action came before it. */
function linesOfAction(file: SourceFile, { trace, event }: Reach): number[] | undefined {
  const step = eventsOf(trace, 'step').findLast((one) => one.id < event.id && actsOnPage(one) && one.type !== 'render');
  return step && callChain(step).flatMap((source) => (source.file === file.name ? source.line : []));
}

/** The play function up to one of these lines, also inside a `step()`. */
function playUntil(code: Code, play: Callable, lines: number[]): Start | undefined {
  const { file } = code;
  const spans = ({ loc }: t.Node): boolean => lines.some((line) => loc!.start.line <= line && line <= loc!.end.line);
  const cuts = file.within(play.body, 'BlockStatement').flatMap(({ body }) => {
    const last = body.find(spans);
    return last ? [[last.end!, body.at(-1)!.end!] as const] : [];
  });
  if (cuts.length === 0) return undefined;
  const text = new MagicString(file.text);
  for (const [from, to] of cuts) text.remove(from, to);
  return startOf(code, play, (one) =>
    one.start! < cuts[0]![0] ? code.copy(one, text.slice(one.start!, one.end!)) : undefined,
  );
}

/** In Storybook 8, the context's `canvas` has types only in a project that imports the test module. */
function canvasIn(code: Code, start: Start, isTyped: boolean, within: () => string): string {
  const declaring = start.statements.map((text) => /^const (\w+) = within\((?:\w+\.)?canvasElement\)/.exec(text)?.[1]);
  const known = declaring.find(Boolean);
  if (known) return known;
  if (start.context.includes('canvas') || (isTyped && !/within\((\w+\.)?canvasElement\)/.test(code.file.text)))
    return fromContext(start, 'canvas');
  start.statements.unshift(code.statement(`const canvas = ${within()}(${fromContext(start, 'canvasElement')})`));
  return 'canvas';
}

const WHY_MORE = '// The rest of the page is still loading, and must not update after the story has ended.';

/** Does what the base story does until the work begins, and then waits. Undefined if those actions cannot be copied. */
export function playWith(code: Code, base: BaseStory, reach: Reach, waits: (Wait | StateWait)[]): Member | undefined {
  const { file } = code;
  const lines = linesOfAction(file, reach);
  const play = hookOf(base, 'play') ?? declared(file, memberOf(metaOf(file), 'play'));
  const start = lines ? isCallable(play) && playUntil(code, play, lines) : { context: [], statements: [] };
  if (!start) return undefined;
  const module =
    moduleWith(file, ['expect', 'userEvent', 'within', 'fn']) ?? reach.trace.testModule ?? 'storybook/test';
  const use = (name: string): string => code.import(name, wordsOf(reach.trace).modules[name as Import] ?? module);
  const isTyped = module !== '@storybook/test' || /\bcanvas\b/.test(file.text);
  const query = (name: string): string => `${canvasIn(code, start, isTyped, () => use('within'))}.${name}`;
  const style: CodeStyle = { quote: code.quote, use, query, hasDomMatchers: true };
  const written = waits.map((wait) => statementFor(file, wait, style, () => fromContext(start, 'canvasElement')));
  // A check that waits for nothing is the base story's own business.
  start.statements = start.statements.filter(
    (text) => !/^(await )?expect\((?![^]*(await|resolves|rejects))/.test(text),
  );
  const [own, ...others] = written.map(code.statement);
  start.statements.push(own!, ...(others.length > 0 ? [WHY_MORE, ...others] : []));
  // The checks that needed a variable may be among those that were left out.
  const isUnused = (text: string, at: number): boolean => {
    const name = /^const (\w+) = (?!await)/.exec(text)?.[1];
    return name !== undefined && !mentions(start.statements.slice(at + 1).join(), name);
  };
  return finish(code, base, 'play', {
    ...start,
    statements: start.statements.filter((text, at) => !isUnused(text, at)),
  });
}
