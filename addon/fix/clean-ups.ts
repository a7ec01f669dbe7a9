// Edits to the fake clock and to the hooks that clean up after a test.
import type * as t from '@babel/types';
import type { Change } from '../diagnose/advice/change';
import type { Repair } from './edits';
import { moduleWith } from './imports';
import type { Place } from './place';
import { calleeName, isDeclaring, isHook, type Call } from './source-file';

type Leftover = Extract<Change, { type: 'add-cleanup' }>['of'];

/** What a chain of calls starts with, such as `api.load` in `api.load.mockResolvedValue(1).mockResolvedValue(2)`. */
function receiverOf({ callee }: Call): t.Node | undefined {
  if (callee.type !== 'MemberExpression') return undefined;
  const { object } = callee;
  return object.type === 'CallExpression' && /^mock[A-Z]/.test(calleeName(object) ?? '') ? receiverOf(object) : object;
}

function undoOf(place: Place, of: Leftover, anchor: t.Node): string | undefined {
  const { file, call, idiom } = place;
  const { api } = idiom.words;
  if (of === 'tree') return `${idiom.use('cleanup')}()`;
  if (of === 'clock') return `${api}.useRealTimers()`;
  const named = file
    .within(place.statement, 'CallExpression')
    .find((one) => (of === 'mock' ? /^mock[A-Z]/ : /^use$/).test(calleeName(one) ?? ''));
  const receiver = receiverOf(named ?? call);
  if (!receiver || !named) return undefined;
  const [root] = receiver.type === 'Identifier' ? [receiver] : file.within(receiver, 'Identifier');
  const isLocal = file
    .within(anchor, 'VariableDeclarator')
    .some(({ id }) => id.type === 'Identifier' && id.name === root?.name);
  const isSpy = receiver.type === 'CallExpression' && calleeName(receiver) === 'spyOn';
  if (of === 'mock' && (isSpy || isLocal)) return `${api}.restoreAllMocks()`;
  const text = receiver.extra?.parenthesized ? `(${file.textOf(receiver)})` : file.textOf(receiver);
  return isLocal ? undefined : `${text}.${of === 'mock' ? 'mockReset' : 'resetHandlers'}()`;
}

/** Adds the hook before the first test of the block whose test or hook has the call. */
export function addCleanUp(place: Place, of: Leftover): Repair | undefined {
  const { file, repair } = place;
  const declares = (node: t.Node): node is Call =>
    node.type === 'CallExpression' && (isDeclaring(node) || isHook(node));
  const declaration = file.around(place.statement, declares);
  if (!declaration) return undefined;
  const anchor = file.statementOf(declaration);
  const block = file.parentOf(anchor);
  const code = undoOf(place, of, anchor);
  if (!code || (block?.type !== 'BlockStatement' && block?.type !== 'Program')) return undefined;
  const isTest = (node: t.Statement): boolean =>
    node.type === 'ExpressionStatement' && node.expression.type === 'CallExpression' && isDeclaring(node.expression);
  const first = block.body.find(isTest) ?? anchor;
  const module = moduleWith(file, ['test', 'it', 'describe']);
  if (module) repair.imports.push({ file, name: 'afterEach', module });
  const { eol, indent, semicolon } = file;
  const outer = file.indentOf(first);
  const comment = first.leadingComments?.find(
    ({ start }) => file.text.slice(file.lineStart(start!), start!).trim() === '',
  );
  const hook = `afterEach(() => {${eol}${outer}${indent}${code}${semicolon}${eol}${outer}})${semicolon}`;
  return repair.insert(file, (comment ?? first).start!, `${hook}${eol}${eol}${outer}`);
}

export function withAdvancingClock({ file, call, repair, idiom }: Place): Repair | undefined {
  if (calleeName(call) !== 'useFakeTimers') return undefined;
  const option = `${idiom.words.autoAdvance}: true`;
  const [options] = call.arguments;
  if (!options) return repair.insert(file, call.end! - 1, `{ ${option} }`);
  const [first] = options.type === 'ObjectExpression' ? options.properties : [];
  return first && repair.insert(file, first.start!, `${option}, `);
}
