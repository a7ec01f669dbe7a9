import type * as t from '@babel/types';
import { calleeName, type SourceFile } from './source-file';

export interface Import {
  file: SourceFile;
  name: string;
  module: string;
}

interface Insertion {
  file: SourceFile;
  start: number;
  end: number;
  text: string;
}

/** An `import { … }` or a `const { … } = require(…)`. */
interface List {
  module: string;
  statement: t.Node;
  members: t.Node[];
}

function listsOf({ program }: SourceFile): List[] {
  return program.body.flatMap((statement): List[] => {
    if (statement.type === 'ImportDeclaration') {
      const members = statement.specifiers.filter(({ type }) => type === 'ImportSpecifier');
      return [{ module: statement.source.value, statement, members: statement.importKind === 'type' ? [] : members }];
    }
    const { id, init } = (statement.type === 'VariableDeclaration' && statement.declarations[0]) || {};
    const [module] = init?.type === 'CallExpression' && calleeName(init) === 'require' ? init.arguments : [];
    if (module?.type !== 'StringLiteral') return [];
    return [{ module: module.value, statement, members: id?.type === 'ObjectPattern' ? id.properties : [] }];
  });
}

function localName(member: t.Node): string | undefined {
  const local =
    member.type === 'ImportSpecifier' ? member.local : member.type === 'ObjectProperty' ? member.value : undefined;
  return local?.type === 'Identifier' ? local.name : undefined;
}

/** The modules that a file imports, each with the names that it takes from that module. */
export const importsOf = (file: SourceFile): { module: string; names: string[] }[] =>
  listsOf(file).map(({ module, members }) => ({ module, names: members.flatMap((one) => localName(one) ?? []) }));

export const hasImport = (file: SourceFile, name: string): boolean =>
  listsOf(file).some(({ members }) => members.some((member) => localName(member) === name));

/** The module from which the file has one of these names. */
export const moduleWith = (file: SourceFile, names: readonly string[]): string | undefined =>
  listsOf(file).find(({ members }) => members.some((member) => names.includes(localName(member)!)))?.module;

/** Adds a name to a list in braces, in alphabetical order if the list is sorted. */
export function addMember(file: SourceFile, members: readonly t.Node[], name: string): Insertion {
  const names = members.map((member) => file.textOf(member).toLowerCase());
  const isSorted = names.every((one, at) => at === 0 || names[at - 1]! <= one);
  const next = isSorted ? members[names.findIndex((one) => one > name.toLowerCase())] : undefined;
  const anchor = next ?? members.findLast(({ type }) => type !== 'RestElement') ?? members[0]!;
  const hasOwnLine = file.text.slice(file.lineStart(anchor.start!), anchor.start!).trim() === '';
  const gap = hasOwnLine ? `,${file.eol}${file.indentOf(anchor)}` : ', ';
  const isBefore = anchor === next || anchor.type === 'RestElement';
  const at = isBefore ? anchor.start! : anchor.end!;
  return { file, start: at, end: at, text: isBefore ? name + gap : gap + name };
}

/** The insertions that add these imports, except for names that the file imports already. */
export function importEdits(file: SourceFile, wanted: readonly Import[]): Insertion[] {
  const { quote, semicolon, eol, program, text } = file;
  const lists = listsOf(file);
  const missing = wanted.filter(({ name }) => !hasImport(file, name));
  return [...new Set(missing.map(({ module }) => module))].flatMap((module) => {
    const names = [...new Set(missing.filter((one) => one.module === module).map(({ name }) => name))].sort((a, b) =>
      a.localeCompare(b, 'en'),
    );
    const list = lists.find((one) => one.module === module && one.members.length > 0);
    if (list) return names.map((name) => addMember(file, list.members, name));
    const [members, from] = [`{ ${names.join(', ')} }`, quote + module + quote];
    const isCommonJs = lists.length > 0 && program.sourceType === 'script';
    const line = `${isCommonJs ? `const ${members} = require(${from})` : `import ${members} from ${from}`}${semicolon}`;
    const last = lists.findLast((one) => !one.module.startsWith('.')) ?? lists.at(-1);
    // Comments at the top, such as the test environment's, stay there.
    const at = last
      ? last.statement.end! + /^[^\r\n]*/.exec(text.slice(last.statement.end!))![0].length
      : program.body[0]!.start!;
    return { file, start: at, end: at, text: last ? eol + line : line + eol };
  });
}
