// Writes `parameters.msw` for a new story. A story's list of handlers replaces the list of its file or its project, so it
// has to repeat what it needs of that one.
import { posix } from 'node:path';
import type * as t from '@babel/types';
import type { RequestEvent } from '../../trace/events';
import { importsOf } from '../imports';
import { contains, isCallable, type SourceFile } from '../source-file';
import { metaOf, type BaseStory } from './base-story';
import { declared, keyOf, memberOf, type Code } from './code';
import { handles } from './responses';

interface Given {
  base: BaseStory;
  /** Storybook's `preview` file. */
  preview?: SourceFile;
  request: RequestEvent;
}

const mswIn = (file: SourceFile, parameters: t.Node | undefined): t.Node | undefined =>
  declared(file, memberOf(declared(file, parameters), 'msw'));

const mswOfMeta = (file: SourceFile): t.Node | undefined => mswIn(file, memberOf(metaOf(file), 'parameters'));

const handlersIn = (msw: t.Node | undefined): t.Node | undefined =>
  msw?.type === 'ObjectExpression' ? memberOf(msw, 'handlers') : msw;

/** The handlers that the `preview` file imports for all stories. */
function ofPreview(code: Code, preview: SourceFile | undefined): string[] {
  const handlers = preview && handlersIn(mswOfMeta(preview));
  const [only] = handlers?.type === 'ArrayExpression' && handlers.elements.length === 1 ? handlers.elements : [];
  const { name } = (only?.type === 'SpreadElement' ? only.argument : (handlers ?? {})) as Partial<t.Identifier>;
  const module = name && importsOf(preview!).find(({ names }) => names.includes(name))?.module;
  if (!module) return [];
  const path = posix.relative(posix.dirname(code.file.name), posix.join(posix.dirname(preview!.name), module));
  return [`...${code.import(name, module.startsWith('.') ? path.replace(/^(?!\.\.?\/)/, './') : module)}`];
}

/** The other handlers of a list: copied if they are short, and else by the list's `path` from the story or the meta that has it. */
function othersIn(code: Code, { base, request }: Given, list: t.Node, isOwn: boolean, path: string): string[] {
  const { file } = base;
  if (list.type !== 'ArrayExpression') return [`...${code.copy(list)}`];
  const others = list.elements.filter((one) => one && !handles(one, request)) as t.Node[];
  const isShort = (one: t.Node): boolean =>
    !file.textOf(one).includes('\n') && !file.nodes.some((node) => isCallable(node) && contains(one, node));
  const [exported] = file.ofType('ExportDefaultDeclaration');
  const owner = isOwn
    ? base.name + (base.format === 'factory' ? '.input' : '')
    : exported?.declaration.type === 'Identifier' && exported.declaration.name;
  if (!owner || others.every(isShort)) return others.map((one) => code.copy(one));
  const isOptional = isOwn ? /\.tsx?$/.test(file.name) : new RegExp(`\\b${owner}\\s*:`).test(file.text);
  return [isOptional ? `...(${owner}.parameters?.${path} ?? [])` : `...${owner}.parameters.${path}`];
}

/** Storybook merges named groups of handlers by their names, so only the group that answers the request is replaced. */
function inGroups(
  code: Code,
  given: Given,
  groups: t.ObjectExpression,
  isOwn: boolean,
  handler: string,
  hasOthers: boolean,
): string {
  const { file } = code;
  const lists = groups.properties.filter(
    (one): one is t.ObjectProperty => one.type === 'ObjectProperty' && one.value.type !== 'NullLiteral',
  );
  const answers = ({ value }: t.ObjectProperty): boolean =>
    file.within(declared(file, value)!, 'CallExpression').some((call) => handles(call, given.request));
  const group = lists.find(answers) ?? lists[0];
  const key = group ? code.copy(group.key) : 'story';
  const others = group && hasOthers ? othersIn(code, given, group.value, isOwn, `msw.handlers.${keyOf(group)}`) : [];
  const own = `${key}: ${code.list([handler, ...others])}`;
  const members = isOwn && group ? groups.properties.map((one) => (one === group ? own : code.copy(one))) : [own];
  return code.object(members, true);
}

/** `hasOthers` says whether the story needs handlers for other requests too. */
export function mswParameter(code: Code, given: Given, handler: string, hasOthers: boolean): string {
  const { file } = code;
  const own = mswIn(file, given.base.member('parameters'));
  const msw = own ?? mswOfMeta(file);
  const handlers = handlersIn(msw);
  const inObject = (value: string): string => code.object([`handlers: ${value}`], true);
  if (handlers?.type === 'ObjectExpression')
    return inObject(inGroups(code, given, handlers, Boolean(own), handler, hasOthers));
  const isList = msw !== undefined && msw === handlers;
  const others = (): string[] =>
    handlers
      ? othersIn(code, given, handlers, Boolean(own), isList ? 'msw' : 'msw.handlers')
      : ofPreview(code, given.preview);
  const list = code.list([handler, ...(hasOthers ? others() : [])]);
  return isList ? list : inObject(list);
}
