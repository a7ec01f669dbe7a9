// Writes new code for a file of stories, and copies pieces of its old code, in the file's own style.
import type * as t from '@babel/types';
import { quote } from '../../diagnose/advice/wait';
import type { Import } from '../imports';
import type { SourceFile } from '../source-file';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** A longer object or list gets a line for each of its parts. */
const SHORT = 60;

export const withoutCast = (node: t.Node): t.Node =>
  /^(TSSatisfiesExpression|TSAsExpression|TypeCastExpression|TSNonNullExpression)$/.test(node.type)
    ? withoutCast((node as t.TSAsExpression).expression)
    : node;

export function keyOf(member: t.Node): string | undefined {
  const { key, computed } = member as Partial<t.ObjectProperty>;
  return computed
    ? undefined
    : key?.type === 'Identifier'
      ? key.name
      : key?.type === 'StringLiteral'
        ? key.value
        : undefined;
}

/** The value of a property, or the whole of a method. */
export function memberOf(object: t.Node | undefined, key: string): t.Node | undefined {
  const members = object?.type === 'ObjectExpression' ? object.properties : [];
  const member = members.findLast((one) => keyOf(one) === key);
  return member?.type === 'ObjectProperty' ? withoutCast(member.value) : member;
}

/** What a name stands for, if it is declared at the top of the file. Any other node stands for itself. */
export function declared(file: SourceFile, node: t.Node | undefined): t.Node | undefined {
  if (node?.type !== 'Identifier') return node;
  const isOwn = (one: t.VariableDeclarator | t.FunctionDeclaration): boolean =>
    one.id?.type === 'Identifier' && one.id.name === node.name && !file.functionOf(one);
  const init = file.ofType('VariableDeclarator').find(isOwn)?.init;
  return init ? withoutCast(init) : (file.ofType('FunctionDeclaration').find(isOwn) ?? node);
}

/** Lines are joined with `\n` and begin at the margin, until the story is put into its file. */
export class Code {
  readonly imports: Import[] = [];
  readonly lastComma: string;

  constructor(readonly file: SourceFile) {
    const long = file.ofType('ObjectExpression').filter(({ loc }) => loc!.start.line < loc!.end.line);
    this.lastComma = long.length === 0 || long.some(({ extra }) => extra?.trailingComma) ? ',' : '';
  }

  import(name: string, module: string): string {
    this.imports.push({ file: this.file, name, module });
    return name;
  }

  quote = (text: string): string => quote(text, this.file.quote);

  copy = (node: t.Node, text = this.file.textOf(node)): string =>
    text.replace(new RegExp(`\\r?\\n(?:${this.file.indentOf(node)})?`, 'g'), '\n');

  indented = (text: string): string => text.replace(/(^|\n)(?=[^\n])/g, `$1${this.file.indent}`);

  block = (statements: string[]): string => `{\n${this.indented(statements.join('\n'))}\n}`;

  statement = (text: string): string => text + this.file.semicolon;

  object = (members: string[], isLong?: boolean): string => this.enclosed('{}', members, isLong);

  list = (items: string[]): string => this.enclosed('[]', items);

  literal(value: unknown): string {
    if (Array.isArray(value)) return this.list(value.map((item) => this.literal(item)));
    if (typeof value === 'string') return this.quote(value);
    if (value === null || typeof value !== 'object') return String(value);
    const member = ([key, part]: [string, unknown]): string =>
      `${key === '__proto__' ? `[${this.quote(key)}]` : IDENTIFIER.test(key) ? key : this.quote(key)}: ${this.literal(part)}`;
    return this.object(Object.entries(value).map(member));
  }

  private enclosed([open, close]: string, parts: string[], isLong = false): string {
    const line = parts.join(', ');
    const gap = open === '{' && line ? ' ' : '';
    return isLong || line.length > SHORT || line.includes('\n')
      ? `${open}\n${this.indented(parts.join(',\n'))}${this.lastComma}\n${close}`
      : open + gap + line + gap + close;
  }
}
