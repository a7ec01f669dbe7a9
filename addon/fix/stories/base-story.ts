// Reads the story that a new one starts from, and declares the new one in the same format.
import type * as t from '@babel/types';
import { calleeName, type SourceFile } from '../source-file';
import { declared, keyOf, memberOf, withoutCast, type Code } from './code';

/** A new story's members by their keys. A method is given whole, and any other value without its key. */
export type Members = Map<string, { value: string } | { method: string }>;

/** A new story has its own of these. */
const NOT_INHERITED = /^(name|storyName|play)$/;

const plain = (name: string): string => name.toLowerCase().replace(/[-_$]/g, '');

type Declaration = t.VariableDeclarator | t.FunctionDeclaration;

const exportsOf = (file: SourceFile): Declaration[] =>
  file.ofType('ExportNamedDeclaration').flatMap(({ declaration }): Declaration[] => {
    if (declaration?.type === 'VariableDeclaration') return declaration.declarations;
    return declaration?.type === 'FunctionDeclaration' ? [declaration] : [];
  });

const nameOf = ({ id }: Declaration): string => (id as t.Identifier).name ?? '';

/** `preview.meta({ … })` or the default export. */
export function metaOf(file: SourceFile): t.Node | undefined {
  const [exported] = file.ofType('ExportDefaultDeclaration');
  const value = exported
    ? declared(file, withoutCast(exported.declaration))
    : file.ofType('CallExpression').find((call) => calleeName(call) === 'meta' && !file.functionOf(call));
  return value?.type === 'CallExpression' ? value.arguments[0] : value;
}

export class BaseStory {
  readonly name: string;
  /** An object (CSF 3), a function with properties (CSF 2), or the call of a factory (CSF Next). */
  readonly format: 'object' | 'function' | 'factory';
  private readonly init: t.Node;
  private readonly object?: t.ObjectExpression;
  private readonly assigned = new Map<string, t.Node>();

  /** Undefined if the story is declared in another file. */
  static of(file: SourceFile, storyId: string): BaseStory | undefined {
    const own = exportsOf(file).find((one) => plain(nameOf(one)) === plain(storyId.split('--').at(-1)!));
    return own && new BaseStory(file, own);
  }

  private constructor(
    readonly file: SourceFile,
    private readonly declaration: Declaration,
  ) {
    this.name = nameOf(declaration);
    this.init = withoutCast(('init' in declaration && declaration.init) || declaration);
    const { init } = this;
    const isFactory = init.type === 'CallExpression' && /^(story|extend)$/.test(calleeName(init) ?? '');
    const object = isFactory ? init.arguments[0] : init;
    this.object = object?.type === 'ObjectExpression' ? object : undefined;
    this.format = isFactory ? 'factory' : this.object ? 'object' : 'function';
    for (const { left, right } of file.ofType('AssignmentExpression'))
      if (left.type === 'MemberExpression' && file.textOf(left.object) === this.name && !file.functionOf(left))
        this.assigned.set(file.textOf(left.property), withoutCast(right));
  }

  /** Its own member with this key. */
  member = (key: string): t.Node | undefined => memberOf(this.object, key) ?? this.assigned.get(key);

  /** It spreads another story, so it may have members that cannot be seen here. */
  get hasSpread(): boolean {
    return this.object?.properties.some(({ type }) => type === 'SpreadElement') ?? false;
  }

  /** Where new stories go: after the file's last story. */
  get end(): number {
    const { file } = this;
    const isOfStory = (statement: t.Statement): boolean =>
      (statement.type === 'ExportNamedDeclaration' && statement.declaration != null) ||
      (statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression');
    const end = file.program.body.findLast(isOfStory)!.end!;
    return end + /^[^\r\n]*/.exec(file.text.slice(end))![0].length;
  }

  /** `title` is the name to show, if it is not the one that Storybook makes of `name`. */
  declare(code: Code, name: string, members: Members, title?: string): string {
    const keys = [...(this.object?.properties.map(keyOf) ?? []), ...this.assigned.keys()];
    // A factory's `beforeEach` is not copied, since `extend` runs it too.
    const isReplaced = (key: string): boolean =>
      members.has(key) && !(this.format === 'factory' && key === 'beforeEach');
    const inherited = keys.filter((key) => !key || !(NOT_INHERITED.test(key) || isReplaced(key)));
    const all: Members = new Map(title ? [['name', { value: code.quote(title) }], ...members] : members);
    if (this.format === 'function') return this.asFunction(code, name, all, inherited as string[]);
    const written = [...all].map(([key, member]) => ('method' in member ? member.method : `${key}: ${member.value}`));
    const { file, declaration, init } = this;
    const { id, end } = declaration as t.VariableDeclarator;
    const head = `export const ${name}${file.textOf(id).slice(this.name.length)} = `;
    if (init.type === 'CallExpression') {
      const isExtended = inherited.length > 0 || calleeName(init) === 'extend';
      const callee = isExtended ? `${this.name}.extend` : file.textOf(init.callee);
      return code.statement(`${head}${callee}(${code.object(written, true)})`);
    }
    const object = code.object(inherited.length > 0 ? [`...${this.name}`, ...written] : written, true);
    return code.statement(head + object + file.text.slice(init.end!, end!).replace(/^\)/, ''));
  }

  private asFunction(code: Code, name: string, members: Members, inherited: string[]): string {
    const { file, declaration, init } = this;
    const isBound = init.type === 'CallExpression' && calleeName(init) === 'bind';
    const type = declaration.type === 'VariableDeclarator' ? file.textOf(declaration.id).slice(this.name.length) : '';
    const values = [
      ...inherited.map((key) => [key, `${this.name}.${key}`]),
      ...[...members].map(([key, member]) => [key === 'name' ? 'storyName' : key, (member as { value: string }).value]),
    ];
    const head = `export const ${name}${type} = ${isBound ? file.textOf(init) : `${this.name}.bind({})`}`;
    return [head, ...values.map(([key, value]) => `${name}.${key} = ${value}`)].map(code.statement).join('\n');
  }
}
