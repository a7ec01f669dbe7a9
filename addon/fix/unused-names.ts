// An edit can replace the last use of an import, or of a query that a test took from the result of `render`.
import type * as t from '@babel/types';
import MagicString from 'magic-string';
import { SourceFile } from './source-file';

interface Binding {
  name: string;
  member: t.Node;
  /** All members of the same braces. */
  list: t.Node[];
}

function unusedIn(file: SourceFile): Binding[] {
  const imported = file.ofType('ImportDeclaration').flatMap(({ specifiers }) => {
    const list = specifiers.filter(({ type }) => type === 'ImportSpecifier');
    return list.map((member) => ({ name: member.local.name, member, list, scope: file.program }));
  });
  const taken = file.ofType('ObjectPattern').flatMap((pattern) => {
    const list = pattern.properties;
    // A rest element would receive whatever we removed.
    if (file.parentOf(pattern)?.type !== 'VariableDeclarator' || list.some(({ type }) => type === 'RestElement'))
      return [];
    const scope = file.functionOf(pattern) ?? file.program;
    const members = list.filter((member) => 'shorthand' in member && member.shorthand);
    return members.map((member) => ({ name: file.textOf(member), member, list, scope }));
  });
  const names = [...file.ofType('Identifier'), ...file.ofType('JSXIdentifier')].filter(
    (node) => !file.isProperty(node),
  );
  return [...imported, ...taken].filter(({ name, member, scope }) => {
    const isUse = (node: t.Node): boolean =>
      node.start! >= scope.start! &&
      node.end! <= scope.end! &&
      (node.end! <= member.start! || node.start! >= member.end!);
    return !names.some((node) => node.name === name && isUse(node));
  });
}

/** Removes the names that `edited` declares and no longer uses. Names that were unused before stay. */
export function withoutUnusedNames(original: SourceFile, edited: string): string {
  let file: SourceFile;
  try {
    file = new SourceFile(original.name, edited);
  } catch {
    // The run will reject this edit, with the compiler's own message.
    return edited;
  }
  const now = unusedIn(file);
  const before = new Set(now.length > 0 ? unusedIn(original).map(({ name }) => name) : []);
  const unused = now.filter(({ name }) => !before.has(name));
  const text = new MagicString(edited);
  for (const list of new Set(unused.map((binding) => binding.list))) {
    const isKept = (member: t.Node): boolean => !unused.some((binding) => binding.member === member);
    const lastKept = list.findLast(isKept);
    const holder = file.parentOf(list[0]!)!;
    if (lastKept) {
      text.remove(lastKept.end!, list.at(-1)!.end!);
      for (const [at, member] of list.entries())
        if (!isKept(member) && member.start! < lastKept.start!) text.remove(member.start!, list[at + 1]!.start!);
    } else if (holder.type === 'ImportDeclaration' && holder.specifiers.length === list.length) {
      text.remove(holder.start!, holder.end! + (/^[ \t]*\r?\n/.exec(edited.slice(holder.end!))?.[0].length ?? 0));
    }
  }
  return text.toString();
}
