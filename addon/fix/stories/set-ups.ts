// The ways in which a new story can replace the work of its base story, with the one that fits the file best first.
import type { MissingStory } from '../../flow/sweep/missing-stories';
import type { RequestEvent } from '../../trace/events';
import { isWork } from '../../trace/failure';
import { hasImport, moduleWith } from '../imports';
import { calleeName, isCallable, type SourceFile } from '../source-file';
import { metaOf, type BaseStory, type Members } from './base-story';
import { keyOf, memberOf, type Code } from './code';
import { beforeEachWith } from './hooks';
import { mswParameter } from './msw-parameter';
import { functionFor, handlerFor, type MessagePlace } from './responses';

export type SetUp = (code: Code) => Members;

interface Given {
  base: BaseStory;
  story: MissingStory;
  /** Storybook's `preview` file. */
  preview?: SourceFile;
  place: MessagePlace;
}

/** The members of the base story's `args` or `parameters` that the new story needs too. */
function inherited(code: Code, base: BaseStory, key: string, leftOut: string[]): string[] {
  const own = base.member(key);
  if (base.format === 'factory' && own?.type !== 'ObjectExpression') return own ? [`...${code.copy(own)}`] : [];
  if (own?.type !== 'ObjectExpression') return own || base.hasSpread ? [`...${base.name}.${key}`] : [];
  const others = own.properties.filter((one) => !leftOut.includes(keyOf(one) ?? ''));
  return key === 'parameters' || base.format === 'factory'
    ? others.map((one) => code.copy(one))
    : others.length > 0
      ? [`...${base.name}.${key}`]
      : [];
}

function forRequest(given: Given, request: RequestEvent): SetUp[] {
  const { base, story, place, preview } = given;
  const { file } = base;
  const { trace, facts } = story.reach;
  const hasOthers = trace.sweep!.work.some(
    ({ name, event }) =>
      name !== facts.name &&
      trace.events.some((one) => one.id === event && one.kind === 'request' && one.msw === 'handled'),
  );
  const handler = (code: Code): string => handlerFor(code, story, request, place);
  const inParameters: SetUp = (code) => {
    const msw = `msw: ${mswParameter(code, { base, preview, request }, handler(code), hasOthers)}`;
    const parameters = code.object([...inherited(code, base, 'parameters', ['msw', 'docs']), msw], true);
    return new Map([['parameters', { value: parameters }]]);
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
  const [, arg] = /^args\.([\w$.]+)\(/.exec(facts.name) ?? [];
  const [, mock] = /([\w$]+)\(/.exec(reach.name) ?? [];
  if (given.place !== 'message' || !(arg ?? /^mock |\.fn\(/.test(facts.name))) return [];
  return (state === 'error' ? [false, true] : [false]).map((resolves) =>
    arg ? forArg(given, arg.split('.'), resolves) : forMock(given, mock!, resolves),
  );
}
