import { parse, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import { groupBy } from '../diagnose/analysis/trace-index';

export type Call = t.CallExpression;
export type Callable =
  t.ArrowFunctionExpression | t.FunctionExpression | t.FunctionDeclaration | t.ObjectMethod | t.ClassMethod;

const isNode = (value: unknown): value is t.Node => typeof (value as t.Node | null)?.type === 'string';

export const isCallable = (node: t.Node | undefined): node is Callable =>
  /^(ArrowFunctionExpression|FunctionExpression|FunctionDeclaration|ObjectMethod|ClassMethod)$/.test(node?.type ?? '');

export const contains = (outer: t.Node, inner: t.Node): boolean =>
  outer.start! <= inner.start! && inner.end! <= outer.end!;

/** The last name of what is called: `click` in `user.click()`. */
export function calleeName({ callee }: Call): string | undefined {
  const name = callee.type === 'MemberExpression' ? callee.property : callee;
  return name.type === 'Identifier' ? name.name : undefined;
}

function pluginsFor(name: string): ParserPlugin[] {
  // In a `.ts` file, `<T>value` is a cast.
  const jsx: ParserPlugin[] = /\.[cm]?ts$/.test(name) ? [] : ['jsx'];
  return [/\.[cm]?tsx?$/.test(name) ? 'typescript' : 'flow', ...jsx, 'decorators-legacy'];
}

/** A parsed test or story file, with the formatting that an edit should follow. Throws if it does not parse. */
export class SourceFile {
  readonly program: t.Program;
  readonly nodes: t.Node[] = [];
  readonly eol: string;
  readonly quote: string;
  /** `;` or nothing. */
  readonly semicolon: string;
  /** One level. */
  readonly indent: string;
  private byType?: Map<string, t.Node[]>;
  private readonly parents = new Map<t.Node, t.Node>();

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    const options = { sourceType: 'unambiguous', plugins: pluginsFor(name), attachComment: false } as const;
    // A byte order mark is white space to the parser.
    this.program = parse(text, options).program;
    this.visit(this.program);
    const most = <Item>(items: Item[], fits: (item: Item) => boolean): boolean =>
      2 * items.filter(fits).length >= items.length;
    const strings = this.ofType('StringLiteral').filter((node) => this.parentOf(node)?.type !== 'JSXAttribute');
    this.quote = most(strings, ({ start }) => text[start!] === "'") ? "'" : '"';
    const statements = [...this.ofType('ExpressionStatement'), ...this.ofType('ImportDeclaration')];
    this.semicolon = most(statements, ({ end }) => text[end! - 1] === ';') ? ';' : '';
    this.eol = /\r?\n/.exec(text)?.[0] ?? '\n';
    this.indent = /[{(]\r?\n(\t| +)\S/.exec(text)?.[1] ?? '  ';
  }

  ofType<Type extends t.Node['type']>(type: Type): Extract<t.Node, { type: Type }>[] {
    this.byType ??= groupBy(this.nodes, (node) => node.type);
    return (this.byType.get(type) ?? []) as Extract<t.Node, { type: Type }>[];
  }

  /** The nodes of this type that lie inside `outer`, or are `outer` itself. */
  within<Type extends t.Node['type']>(outer: t.Node, type: Type): Extract<t.Node, { type: Type }>[] {
    return this.ofType(type).filter((node) => contains(outer, node));
  }

  /** Whether the file calls `test('name', () => …)` or a similar function at its top level. */
  get declaresTests(): boolean {
    return this.ofType('CallExpression').some((call) => isDeclaring(call) && !this.functionOf(call));
  }

  textOf = ({ start, end }: t.Node): string => this.text.slice(start!, end!);

  parentOf = (node: t.Node): t.Node | undefined => this.parents.get(node);

  /** The nearest node around this one that fits. */
  around<Found extends t.Node>(node: t.Node, fits: (node: t.Node) => node is Found): Found | undefined {
    let above = this.parentOf(node);
    while (above && !fits(above)) above = this.parentOf(above);
    return above;
  }

  functionOf = (node: t.Node): Callable | undefined => this.around(node, isCallable);

  /** The statement of a block that holds this node, or the whole body of an arrow function that has no block. */
  statementOf(node: t.Node): t.Node {
    const parent = this.parentOf(node)!;
    const isBody = parent.type === 'ArrowFunctionExpression' && parent.body === node;
    return isBody || /^(BlockStatement|Program|SwitchCase)$/.test(parent.type) ? node : this.statementOf(parent);
  }

  /** The call that a stack's frame points to: one of this name if there is one, else the outermost that is not a test. */
  callAt(line: number, name?: string): Call | undefined {
    const calls = this.ofType('CallExpression').filter(({ callee }) => callee.loc!.end.line === line);
    const named = calls.find((call) => calleeName(call) === name);
    const spans = (call: Call): boolean => call.loc!.start.line <= line && line <= call.loc!.end.line;
    const inFunction = (call: Call): boolean =>
      this.functionOf(call) !== undefined && !isDeclaring(call) && !isHook(call);
    return named ?? calls.find(inFunction) ?? this.ofType('CallExpression').filter(inFunction).findLast(spans);
  }

  lineStart = (offset: number): number => this.text.lastIndexOf('\n', offset - 1) + 1;

  /** Whether a name is that of a property, as in `screen.getByText` or `{ name: 'Save' }`, and not a variable. */
  isProperty(node: t.Node): boolean {
    const { computed, property, key, shorthand } = this.parentOf(node) as unknown as Record<string, unknown>;
    return !computed && (property === node || (key === node && !shorthand));
  }

  indentOf = ({ start }: t.Node): string => /^[ \t]*/.exec(this.text.slice(this.lineStart(start!), start!))![0];

  private visit(node: t.Node): void {
    this.nodes.push(node);
    for (const child of Object.values(node).flat()) {
      if (!isNode(child)) continue;
      this.parents.set(child, node);
      this.visit(child);
    }
  }
}

export const isHook = (call: Call): boolean => /^(before|after)(Each|All)$/.test(calleeName(call) ?? '');

/** Matches `test('name', () => …)`, `describe` and similar calls. */
export const isDeclaring = ({ arguments: [first, second] }: Call): boolean =>
  /^(StringLiteral|TemplateLiteral)$/.test(first?.type ?? '') && isCallable(second);
