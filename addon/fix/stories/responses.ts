// Writes the MSW handler or the function that puts a story into a state.
import type * as t from '@babel/types';
import type { MissingStory } from '../../flow/sweep/missing-stories';
import type { RequestEvent } from '../../trace/events';
import { pathOf } from '../../trace/failure';
import { calleeName, type SourceFile } from '../source-file';
import type { Code } from './code';

/** What a new story's server says, where the application shows that. */
export const MESSAGE = 'Something went wrong';

/** The places where applications look for a server's message. */
export const MESSAGE_PLACES = ['message', 'error', 'detail', 'statusText'] as const;
export type MessagePlace = (typeof MESSAGE_PLACES)[number];

const ORIGIN = /^https?:\/\/[^/]+/;

function patternOf(node: t.Node | undefined): RegExp | undefined {
  const parts =
    node?.type === 'StringLiteral'
      ? [node.value]
      : node?.type === 'TemplateLiteral' && node.expressions.every(({ type }) => type !== 'CallExpression')
        ? node.quasis.map(({ value }) => value.raw)
        : [];
  if (!parts.join('').includes('/')) return undefined;
  const escaped = (part: string): string =>
    part
      .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
      .replaceAll('*', '.*')
      .replace(/\/:\w+/g, '/[^/]+');
  return new RegExp(`^${parts.map(escaped).join('.*')}$`);
}

/** Whether this is a handler for the request. */
export function handles(node: t.Node | null, request: RequestEvent): node is t.CallExpression {
  if (node?.type !== 'CallExpression') return false;
  const [first] = node.arguments;
  if (request.operation) return first?.type === 'StringLiteral' && first.value === request.operation;
  return (
    calleeName(node) === request.method.toLowerCase() && Boolean(patternOf(first)?.test(request.url.split('?')[0]!))
  );
}

const handlerIn = (file: SourceFile, request: RequestEvent): t.CallExpression | undefined =>
  file
    .ofType('CallExpression')
    .find(
      (call) =>
        handles(call, request) &&
        !file.functionOf(call.arguments[0]!)?.params.some(({ type }) => type === 'Identifier'),
    );

function resolverOf(code: Code, { state, emptied }: MissingStory, request: RequestEvent, place: MessagePlace): string {
  if (state === 'loading')
    return `async () => ${code.block([code.statement(`await ${code.import('delay', 'msw')}(${code.quote('infinite')})`)])}`;
  const response = code.import('HttpResponse', 'msw');
  if (state === 'offline') return `() => ${response}.error()`;
  const failure = request.operation && place === 'message' ? { errors: [{ message: MESSAGE }] } : { [place]: MESSAGE };
  const made =
    state === 'empty'
      ? `${response}.json(${code.literal(JSON.parse(emptied!))})`
      : place === 'statusText'
        ? `new ${response}(null, ${code.literal({ status: 500, statusText: MESSAGE })})`
        : `${response}.json(${code.literal(failure)}, { status: 500 })`;
  return made.includes('\n') || made.length > 40 ? `() =>\n${code.indented(made)}${code.lastComma}\n` : `() => ${made}`;
}

/** It takes its address from the file's own handler for that request, if there is one. */
export function handlerFor(code: Code, story: MissingStory, request: RequestEvent, place: MessagePlace): string {
  const own = handlerIn(code.file, request);
  const { operation, method } = request;
  const kind = story.reach.facts.kind === 'write' ? 'mutation' : 'query';
  const callee = own
    ? code.copy(own.callee)
    : operation
      ? `${code.import('graphql', 'msw')}.${kind}`
      : `${code.import('http', 'msw')}.${method.toLowerCase()}`;
  // Another origin usually comes from the environment.
  const address = own ? code.copy(own.arguments[0]!) : code.quote(operation ?? pathOf(request).replace(ORIGIN, '*'));
  return `${callee}(${address}, ${resolverOf(code, story, request, place)})`;
}

/** A function that stands in for an async one. One that `resolves` reports its failure in its result. */
export function functionFor(code: Code, { state, emptied }: MissingStory, resolves: boolean): string {
  if (state === 'loading') return `() => new Promise${/\.tsx?$/.test(code.file.name) ? '<never>' : ''}(() => {})`;
  if (state === 'empty') return `() => Promise.resolve(${code.literal(JSON.parse(emptied!))})`;
  return resolves
    ? `() => Promise.resolve(${code.literal({ success: false, error: MESSAGE })})`
    : `() => Promise.reject(new Error(${code.quote(MESSAGE)}))`;
}
