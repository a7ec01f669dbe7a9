// Finds every call of a helper, so that it can be made async.
import type * as t from '@babel/types';
import type { Call, Callable, SourceFile } from './source-file';

/** A file that may call a helper of another file. `file` is absent when it cannot be edited. */
export interface User {
  name: string;
  file?: SourceFile;
  /** Its imports that lead to the helper's file. */
  specifiers: ReadonlySet<string>;
}

/** Gives the files that import this one, itself or through others. With `word`, those that have it in their text. */
export type FindUsers = (file: SourceFile, word?: string) => User[];

interface Callers {
  calls: [SourceFile, Call][];
  /** Why there may be other calls that could not be found. */
  unsafeReason?: string;
}

/** The runner awaits a function that is given to one of these. */
const AWAITING = /^((before|after)(Each|All)|test|it)$/;

const isMemberLike = (node: t.Node | undefined): boolean =>
  /^(Object|Class)(Property|Method)$|^AssignmentExpression$/.test(node?.type ?? '');

/** The identifier under which a function is declared or stored. */
export function nameOf(file: SourceFile, callable: Callable): t.Identifier | undefined {
  const isExpression = callable.type === 'ArrowFunctionExpression' || callable.type === 'FunctionExpression';
  const { id, key, left } = (isExpression ? file.parentOf(callable) : callable) as unknown as Partial<
    Record<string, t.Node>
  >;
  const name = id ?? key ?? (left?.type === 'MemberExpression' ? left.property : left);
  return name?.type === 'Identifier' ? name : undefined;
}

/** Searches one file for calls of the helper. `locals` are the variables that hold it there. */
function search(
  file: SourceFile,
  scope: t.Node,
  locals: Set<string>,
  member: string | undefined,
  found: Callers,
): void {
  const within = file.ofType('Identifier').filter(({ start }) => start! >= scope.start! && start! < scope.end!);
  for (const node of within) {
    const parent = file.parentOf(node)!;
    const isProperty = /MemberExpression$/.test(parent.type) && (parent as t.MemberExpression).property === node;
    if (isProperty ? node.name !== member : !locals.has(node.name)) continue;
    const reference = isProperty ? parent : node;
    const holder = file.parentOf(reference)!;
    const { id, key, left, callee, shorthand } = holder as unknown as Partial<Record<string, t.Node>>;
    if (holder.type === 'CallExpression' && callee === reference) found.calls.push([file, holder]);
    else if (callee?.type === 'Identifier' && AWAITING.test(callee.name)) continue;
    else if (file.parentOf(holder)?.type === 'ObjectPattern') continue;
    else if (holder.type === 'ExportSpecifier' && file.textOf(holder) === node.name) continue;
    else if (![id, key, left].includes(reference) && !shorthand && !/^Import/.test(holder.type))
      found.unsafeReason ??= `it is used as a value at ${file.name}:${node.loc!.start.line}`;
  }
}

/** The variables of a file that take a member of this name out of an object. */
const destructured = (file: SourceFile, name: string): string[] =>
  file
    .ofType('ObjectProperty')
    .filter((one) => file.parentOf(one)?.type === 'ObjectPattern' && file.textOf(one.key) === name)
    .map(({ value }) => file.textOf(value.type === 'AssignmentPattern' ? value.left : value));

function searchUser({ name: path, file, specifiers }: User, name: string, isMember: boolean, found: Callers): void {
  if (!file) return void (found.unsafeReason ??= `${path} may call it, and cannot be edited`);
  const imports = file
    .ofType('ImportDeclaration')
    .flatMap(({ source, specifiers: named }) => (specifiers.has(source.value) ? named : []));
  const imported = imports.filter((one) => one.type === 'ImportSpecifier' && file.textOf(one.imported) === name);
  const locals = new Set([...imported.map(({ local }) => local.name), ...destructured(file, name)]);
  const isRenamed = file.ofType('ExportSpecifier').some((one) => one.local.name === name && file.textOf(one) !== name);
  if (isRenamed) found.unsafeReason ??= `${path} exports it under another name`;
  const hasNamespace =
    imports.some(({ type }) => type !== 'ImportSpecifier') ||
    file
      .ofType('StringLiteral')
      .some((one) => specifiers.has(one.value) && file.parentOf(one)?.type === 'CallExpression');
  search(file, file.program, locals, isMember || hasNamespace ? name : undefined, found);
}

/** The calls of a named function, in its own file and in those that import that. */
export function callersOf(file: SourceFile, callable: Callable, usersOf: FindUsers): Callers {
  const declared = nameOf(file, callable);
  if (!declared) return { calls: [], unsafeReason: 'it has no name' };
  const { name } = declared;
  const found: Callers = { calls: [] };
  const isStored = isMemberLike(callable) || isMemberLike(file.parentOf(callable));
  const block = file.around(callable, (node): node is t.Node => /^(BlockStatement|Program)$/.test(node.type))!;
  const isInObject = file
    .ofType('ObjectProperty')
    .some((one) => one.shorthand && file.textOf(one) === name && file.parentOf(one)?.type === 'ObjectExpression');
  const isMember = isStored || isInObject;
  const locals = new Set([name, ...(isMember ? destructured(file, name) : [])]);
  search(file, isMember ? file.program : block, locals, isMember ? name : undefined, found);
  if (file.parentOf(callable)?.type === 'ExportDefaultDeclaration') found.unsafeReason ??= 'it is a default export';
  const isExported =
    /^Export/.test(
      file.program.body.find(({ start, end }) => start! <= callable.start! && callable.end! <= end!)!.type,
    ) || file.ofType('ExportSpecifier').some(({ local }) => local.name === name);
  if (isMember || (isExported && block === file.program))
    for (const user of usersOf(file, name)) searchUser(user, name, isMember, found);
  return found;
}
