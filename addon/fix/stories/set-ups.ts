// The ways in which a new story can replace the work of its base story, with the one that fits the file best first.
import { posix } from 'node:path';
import type * as t from '@babel/types';
import type { MissingStory } from '../../flow/sweep/missing-stories';
import type { RequestEvent } from '../../trace/events';
import { isWork } from '../../trace/failure';
import { hasImport, importsOf, moduleWith } from '../imports';
import { calleeName, isCallable, type SourceFile } from '../source-file';
import { metaOf, type BaseStory, type Members } from './base-story';
import { declared, keyOf, memberOf, type Code } from './code';
import { beforeEachWith } from './hooks';
import { functionFor, handlerFor, handles, type MessagePlace } from './responses';

export type SetUp = (code: Code) => Members;

interface Given {
  base: BaseStory;
  story: MissingStory;
  /** Storybook's `preview` file. */
  preview?: SourceFile;
  place: MessagePlace;
}

/** The members of the base story's `args` or `parameters` that the new story needs too. A factory merges them by itself. */
function inherited(code: Code, base: BaseStory, key: string, leftOut: string[]): string[] {
  const own = base.member(key);
  if (base.format === 'factory' && !own) return [];
  if (own?.type !== 'ObjectExpression') return own || base.hasSpread ? [`...${base.name}.${key}`] : [];
  const others = own.properties.filter((one) => !leftOut.includes(keyOf(one) ?? ''));
  const isCopied = key === 'parameters' || base.format === 'factory';
  return isCopied ? others.map((one) => code.copy(one)) : others.length > 0 ? [`...${base.name}.${key}`] : [];
}

const mswIn = (file: SourceFile, parameters: t.Node | undefined): t.Node | undefined =>
  declared(file, memberOf(declared(file, parameters), 'msw'));

const handlersIn = (msw: t.Node | undefined): t.Node | undefined =>
  msw?.type === 'ObjectExpression' ? memberOf(msw, 'handlers') : msw;

/** The handlers that the `preview` file imports for all stories. */
function ofPreview(code: Code, preview: SourceFile | undefined): string[] | undefined {
  const handlers = preview && handlersIn(mswIn(preview, memberOf(metaOf(preview), 'parameters')));
  const [only] = handlers?.type === 'ArrayExpression' && handlers.elements.length === 1 ? handlers.elements : [];
  const { name } = (only?.type === 'SpreadElement' ? only.argument : (handlers ?? {})) as Partial<t.Identifier>;
  const module = name && importsOf(preview!).find(({ names }) => names.includes(name))?.module;
  if (!module) return undefined;
  const path = posix.relative(posix.dirname(code.file.name), posix.join(posix.dirname(preview!.name), module));
  return [`...${code.import(name, module.startsWith('.') ? path.replace(/^(?!\.\.?\/)/, './') : module)}`];
}

/** A story's list of handlers replaces the lists of its file and its project, so it has to repeat what it needs of them. */
function otherHandlers(code: Code, { base, preview }: Given, request: RequestEvent): string[] | undefined {
  const { file } = code;
  const own = mswIn(file, base.member('parameters'));
  const msw = own ?? mswIn(file, memberOf(metaOf(file), 'parameters'));
  const handlers = handlersIn(msw);
  if (!handlers) return ofPreview(code, preview);
  if (handlers.type !== 'ArrayExpression')
    return handlers.type === 'ObjectExpression' ? undefined : [`...${code.copy(handlers)}`];
  const others = handlers.elements.filter((one) => one && !handles(one, request)) as t.Node[];
  const isShort = (one: t.Node): boolean =>
    !/\n/.test(file.textOf(one)) &&
    !file.nodes.some((node) => isCallable(node) && node.start! >= one.start! && node.end! <= one.end!);
  if (others.every(isShort)) return others.map((one) => code.copy(one));
  const path = msw === handlers ? 'msw' : 'msw.handlers';
  const [exported] = file.ofType('ExportDefaultDeclaration');
  const owner = own ? base.name : exported?.declaration.type === 'Identifier' && exported.declaration.name;
  if (!owner) return undefined;
  const isTyped = own ? /\.tsx?$/.test(file.name) : new RegExp(`\\b${owner}\\s*:`).test(file.text);
  return [isTyped ? `...(${owner}.parameters?.${path} ?? [])` : `...${owner}.parameters.${path}`];
}

function forRequest(given: Given, request: RequestEvent): SetUp[] {
  const { base, story, place } = given;
  const { file } = base;
  const { trace, facts } = story.reach;
  const hasOthers = trace.sweep!.work.some(
    ({ name, event }) =>
      name !== facts.name &&
      trace.events.some((one) => one.id === event && one.kind === 'request' && one.msw === 'handled'),
  );
  const handler = (code: Code): string => handlerFor(code, story, request, place);
  const isList = file.nodes.some(
    (node) => node.type === 'ObjectProperty' && keyOf(node) === 'msw' && node.value.type === 'ArrayExpression',
  );
  const inParameters: SetUp = (code) => {
    const handlers = code.list([handler(code), ...((hasOthers && otherHandlers(code, given, request)) || [])]);
    const msw = `msw: ${isList ? handlers : code.object([`handlers: ${handlers}`], true)}`;
    return new Map([
      ['parameters', { value: code.object([...inherited(code, base, 'parameters', ['msw', 'docs']), msw], true) }],
    ]);
  };
  const inHook: SetUp = (code) => {
    const worker = (context: (name: string) => string): string =>
      trace.sweep!.hasMswInContext ? context('msw') : `${code.import('getWorker', 'msw-storybook-addon')}()`;
    const use = (context: (name: string) => string): string =>
      `${worker(context)}.use${code.list([handler(code)]).replace(/^\[([^]*)\]$/, '($1)')}`;
    const keepsBase = hasOthers || !file.textOf(base.member('beforeEach') ?? file.program).includes('.use(');
    return new Map([['beforeEach', beforeEachWith(code, base, keepsBase, use)]]);
  };
  const usesParameters = file.nodes.some(
    (node) =>
      node.type === 'ObjectProperty' && keyOf(node) === 'msw' && file.parentOf(node)!.type === 'ObjectExpression',
  );
  return usesParameters || !trace.sweep!.hasMswInContext ? [inParameters, inHook] : [inHook, inParameters];
}

function forArg({ base, story }: Given, [arg, member]: string[], resolves: boolean): SetUp {
  const { file } = base;
  return (code) => {
    const made = functionFor(code, story, resolves);
    let value = hasImport(file, 'fn') ? `fn(${made})` : made;
    if (member) {
      const whole = memberOf(base.member('args'), arg!) ?? memberOf(memberOf(metaOf(file), 'args'), arg!);
      const parts = whole?.type === 'ObjectExpression' ? whole.properties.filter((one) => keyOf(one) !== member) : [];
      const others =
        whole && whole.type !== 'ObjectExpression' ? [`...${code.copy(whole)}`] : parts.map((one) => code.copy(one));
      value = code.object([...others, `${member}: ${value}`]);
    }
    return new Map([
      ['args', { value: code.object([...inherited(code, base, 'args', [arg!]), `${arg}: ${value}`], true) }],
    ]);
  };
}

/** A mock of a module is set as the file sets it already, as in `mocked(getUser).mockResolvedValue(…)`. */
function forMock({ base, story }: Given, name: string, resolves: boolean): SetUp {
  const { file } = base;
  const mocks = file
    .ofType('CallExpression')
    .flatMap((call) =>
      /^mock[A-Z]/.test(calleeName(call) ?? '') && call.callee.type === 'MemberExpression' ? call.callee.object : [],
    );
  const own = mocks.findLast(
    (node) => file.textOf(node).split(/\W+/).includes(name) && !/\.mock[A-Z]/.test(file.textOf(node)),
  );
  const hasOthers = story.reach.trace.events.filter(isWork).length > 1;
  return (code) => {
    const module = moduleWith(file, ['expect', 'fn']) ?? story.reach.trace.testModule ?? 'storybook/test';
    const mock = own ? code.copy(own) : `${code.import('mocked', module)}(${name})`;
    const hook = base.member('beforeEach');
    const keepsBase =
      hasOthers || !isCallable(hook) || (hook.body.type === 'BlockStatement' && hook.body.body.length > 1);
    const set = (): string => `${mock}.mockImplementation(${functionFor(code, story, resolves)})`;
    return new Map([['beforeEach', beforeEachWith(code, base, keepsBase, set)]]);
  };
}

/** Empty if the work is neither a request that MSW answers, nor a function arg, nor a mock. */
export function setUpsFor(given: Given): SetUp[] {
  const { reach, state } = given.story;
  const { event, facts } = reach;
  if (event.kind === 'request') return event.msw ? forRequest(given, event) : [];
  const [, kind, path] = /^(args\.|mock )([\w$.]+)\(/.exec(facts.name) ?? [];
  if (!path || given.place !== 'message') return [];
  return (state === 'error' ? [false, true] : [false]).map((resolves) =>
    kind === 'mock ' ? forMock(given, path, resolves) : forArg(given, path.split('.'), resolves),
  );
}
