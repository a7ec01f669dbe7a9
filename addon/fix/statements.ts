import type * as t from '@babel/types';
import type { Repair } from './edits';
import type { SourceFile } from './source-file';

export const isArrowBody = (file: SourceFile, node: t.Node): boolean =>
  file.parentOf(node)?.type === 'ArrowFunctionExpression';

/** Where the line ends if only a comment follows this node, and otherwise where the node does. */
const endWithComment = ({ text }: SourceFile, { end }: t.Node): number =>
  end! + (/^[ \t]*(?:\/\/[^\r\n]*)?(?=\r?\n|$)/.exec(text.slice(end!))?.[0].length ?? 0);

/** Adds a statement beside another. False if that is a `return`, behind which nothing runs. */
export function addStatement(
  repair: Repair,
  file: SourceFile,
  where: 'before' | 'after',
  anchor: t.Node,
  code: string,
): boolean {
  const { eol, semicolon, indent } = file;
  const outer = file.indentOf(anchor);
  if (isArrowBody(file, anchor)) {
    if (anchor.extra?.parenthesized) return false;
    const own = file.indentOf(file.parentOf(anchor)!);
    const [open, close, line] = [`{${eol}${own}${indent}`, `${eol}${own}}`, `${eol}${own}${indent}`];
    const [first, last] =
      where === 'before' ? [`${code}${semicolon}${line}return `, ''] : ['', `${line}${code}${semicolon}`];
    repair.insert(file, anchor.start!, open + first).insert(file, anchor.end!, semicolon + last + close);
    return true;
  }
  if (where === 'before') {
    repair.insert(file, anchor.start!, `${code}${semicolon}${eol}${outer}`);
    return true;
  }
  if (anchor.type === 'ReturnStatement') return false;
  repair.insert(file, endWithComment(file, anchor), `${eol}${outer}${code}${semicolon}`);
  return true;
}

/** Removes a statement, with its line if it has that to itself. */
export function removeStatement(repair: Repair, file: SourceFile, statement: t.Node): void {
  const start = file.lineStart(statement.start!);
  const rest = /^[ \t]*\r?\n/.exec(file.text.slice(statement.end!))?.[0];
  const isAlone = rest !== undefined && file.text.slice(start, statement.start!).trim() === '';
  repair.replace(file, isAlone ? { start, end: statement.end! + rest.length } : statement, '');
}

/** A node's text with its later lines moved in or out by one level. A template literal's text must stay as it is. */
export function shifted(file: SourceFile, range: Pick<t.Node, 'start' | 'end'>, by: 1 | -1): string {
  const literals = file.ofType('TemplateElement');
  return file.text.slice(range.start!, range.end!).replace(/\n([ \t]*)(?=\S)/g, (whole, space: string, at: number) => {
    const offset = range.start! + at;
    if (literals.some(({ start, end }) => start! <= offset && offset < end!)) return whole;
    return `\n${by > 0 ? file.indent + space : space.replace(file.indent, '')}`;
  });
}

/** `head(async () => {` … `})` around one statement. */
export function wrapped(file: SourceFile, statement: t.Node, head: string): string {
  const outer = file.indentOf(statement);
  const { eol, indent, semicolon } = file;
  return `${head} {${eol}${outer}${indent}${shifted(file, statement, 1)}${eol}${outer}})${semicolon}`;
}
