import type * as t from '@babel/types';
import type { Repair } from './edits';
import type { Place } from './place';
import type { SourceFile } from './source-file';

export const isArrowBody = (file: SourceFile, node: t.Node): boolean =>
  file.parentOf(node)?.type === 'ArrowFunctionExpression';

/** Where the line ends if only a comment follows this node, and otherwise where the node does. */
const endWithComment = ({ text }: SourceFile, { end }: t.Node): number =>
  end! + (/^[ \t]*(?:\/\/[^\r\n]*)?(?=\r?\n|$)/.exec(text.slice(end!))?.[0].length ?? 0);

/** A name for the result of a call, which nothing in its function uses yet. */
function freeName(file: SourceFile, node: t.Node, names: string[]): string | undefined {
  const taken = file.within(file.functionOf(node)!, 'Identifier').map(({ name }) => name);
  return names.find((name) => !taken.includes(name));
}

/** Adds a statement beside another. If that one returns a helper's result, the new one goes before the `return`. */
export function addStatement(place: Place, where: 'before' | 'after', anchor: t.Node, code: string): boolean {
  const { repair, file } = place;
  const { eol, semicolon, indent } = file;
  const isBody = isArrowBody(file, anchor);
  const outer = file.indentOf(isBody ? file.parentOf(anchor)! : anchor);
  const next = `${semicolon}${eol}${outer}${isBody ? indent : ''}`;
  const value = anchor.type === 'ReturnStatement' ? anchor.argument : isBody ? anchor : undefined;
  if (!isBody && where === 'before') return (repair.insert(file, anchor.start!, code + next), true);
  if (!value) {
    if (anchor.type === 'ReturnStatement') return false;
    return (repair.insert(file, endWithComment(file, anchor), `${eol}${outer}${code}${semicolon}`), true);
  }
  // The runner ignores what a test or a hook returns, unless it is a promise.
  const isCallback = file.parentOf(file.functionOf(anchor)!)!.type === 'CallExpression';
  const { isAsync } = place.moved(anchor);
  const name = freeName(file, anchor, isAsync ? ['result', 'value'] : ['view', 'utils', 'result']);
  if (anchor.extra?.parenthesized || value.type !== 'CallExpression' || !name || (isCallback && !isBody)) return false;
  const own = file.textOf(value);
  const arrowEnd = isBody ? file.text.lastIndexOf('=>', anchor.start!) + 2 : 0;
  const isOnOwnLine = isBody && file.text.slice(arrowEnd, anchor.start!).includes('\n');
  const call = isBody && !isOnOwnLine ? shifted(file, value, 1) : own;
  const finished = isAsync ? `await ${call}` : call;
  const lines =
    where === 'before'
      ? [code, `return ${call}`]
      : isCallback
        ? [finished, code]
        : [`const ${name} = ${finished}`, code, `return ${name}`];
  const text = lines.join(next) + semicolon;
  if (isBody)
    repair.replace(file, { start: arrowEnd, end: anchor.end }, ` {${eol}${outer}${indent}${text}${eol}${outer}}`);
  else repair.replace(file, anchor, text);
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
