// The edits that add an `act`, or take one away.
import type * as t from '@babel/types';
import { combinerOf } from './awaits';
import type { Repair } from './edits';
import type { Place } from './place';
import { calleeName, isCallable, type Callable } from './source-file';
import { isArrowBody, removeStatement, shifted, wrapped } from './statements';

/** The value that a statement keeps or returns, which has to come out of the `act`. */
function resultOf({ file, statement }: Place): t.Node | null | undefined {
  if (statement.type === 'ReturnStatement') return statement.argument;
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.length === 1 ? statement.declarations[0]!.init : null;
  return isArrowBody(file, statement) ? statement : undefined;
}

/** The call that a statement consists of, with or without `await`. */
function callOf(statement: t.Node): t.CallExpression | undefined {
  const whole = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const call = whole?.type === 'AwaitExpression' ? whole.argument : whole;
  return call?.type === 'CallExpression' ? call : undefined;
}

/** `act(() => …)` as `await act(async () => …)`. */
function toAsyncAct(place: Place, call: t.CallExpression): Repair | undefined {
  const { file, repair } = place;
  const [callback] = call.arguments;
  if (!isCallable(callback) || callback.async) return undefined;
  if (file.parentOf(call)!.type !== 'AwaitExpression') repair.insert(file, call.start!, 'await ');
  repair.insert(file, callback.start!, 'async ');
  return place.awaiting();
}

/** Puts the statement inside `act`. One that awaits something, or has a result, needs an async one. */
export function intoAct(place: Place | undefined, isAsync: boolean): Repair | undefined {
  if (!place) return undefined;
  const { file, statement, repair, idiom } = place;
  const own = callOf(statement);
  if (own && calleeName(own) === 'act') return isAsync ? toAsyncAct(place, own) : undefined;
  const outer = isArrowBody(file, statement) ? file.parentOf(file.parentOf(statement)!) : undefined;
  // The call is the whole callback of an `act` already, which only has to become async.
  if (outer?.type === 'CallExpression' && calleeName(outer) === 'act') return isAsync ? place.awaiting() : undefined;
  const awaits = file.within(statement, 'AwaitExpression').some((one) => file.statementOf(one) === statement);
  // An assertion inside `act` would see the screen as it was before.
  if ((awaits && !isAsync) || /^(await )?expect\(/.test(file.textOf(statement))) return undefined;
  const result = resultOf(place);
  if (result) {
    const value = result.type === 'AwaitExpression' ? result.argument : result;
    const isCallback =
      isArrowBody(file, statement) && file.parentOf(file.parentOf(statement)!)!.type === 'CallExpression';
    if (value.type !== 'CallExpression' || (!isAsync && !isCallback)) return undefined;
    // A runner rejects a hook that returns what a synchronous `act` returns.
    if (!isAsync)
      return repair.replace(
        file,
        result,
        `{ ${idiom.use('act')}(() => { ${file.textOf(value)}${file.semicolon} })${file.semicolon} }`,
      );
    const isReturned = statement.type !== 'VariableDeclaration' && result === value;
    repair.replace(file, result, `${isReturned ? '' : 'await '}${idiom.use('act')}(async () => ${file.textOf(value)})`);
    return place.awaiting();
  }
  if (statement.type !== 'ExpressionStatement') return undefined;
  const head = isAsync ? `await ${idiom.use('act')}(async () =>` : `${idiom.use('act')}(() =>`;
  repair.replace(file, statement, wrapped(file, statement, head));
  return isAsync ? place.awaiting() : repair;
}

/** Puts the statements from this one to `last` inside one synchronous `act`. */
export function allIntoAct({ file, statement, repair, idiom }: Place, last: t.Node): Repair {
  const range = { ...statement, end: last.end };
  return repair.replace(file, range, wrapped(file, range, `${idiom.use('act')}(() =>`));
}

/** Puts the whole body of a helper that only waits inside `act`. Its callers await it already. */
export function bodyIntoAct({ file, statement, repair, idiom }: Place, { body, async }: Callable): Repair | undefined {
  if (body.type === 'BlockStatement' && (body.body.length !== 1 || body.body[0] !== statement)) return undefined;
  const act = idiom.use('act');
  if (statement.type === 'ExpressionStatement')
    return async ? repair.replace(file, statement, wrapped(file, statement, `await ${act}(async () =>`)) : undefined;
  const value = statement.type === 'ReturnStatement' ? statement.argument! : statement;
  return repair.replace(
    file,
    value,
    `${act}(${value.type === 'AwaitExpression' ? 'async ' : ''}() => ${file.textOf(value)})`,
  );
}

/** `await Promise.all([act(a), act(b)])` as `await act(a)` and then `await act(b)`. */
export function oneActAtATime(place: Place | undefined): Repair | undefined {
  const combiner = place && combinerOf(place.file, place.call);
  if (!combiner || calleeName(combiner) !== 'all') return undefined;
  const { file, statement, repair } = place;
  if (callOf(statement) !== combiner) return undefined;
  const { elements } = combiner.arguments[0] as t.ArrayExpression;
  if (!elements.every((one) => one?.type === 'CallExpression' && calleeName(one) === 'act')) return undefined;
  const isIndented = ({ loc }: t.Node): boolean => loc!.start.line > statement.loc!.start.line;
  const lines = elements.map(
    (one) => `await ${isIndented(one!) ? shifted(file, one!, -1) : file.textOf(one!)}${file.semicolon}`,
  );
  repair.replace(file, statement, lines.join(file.eol + file.indentOf(statement)));
  return place.awaiting();
}

/** `React.act(…)` as the `act` that sets the act flag. */
export function withTestingLibraryAct(place: Place | undefined): Repair | undefined {
  if (place?.call.callee.type !== 'MemberExpression' || calleeName(place.call) !== 'act') return undefined;
  return place.repair.replace(place.file, place.call.callee, place.idiom.use('act'));
}

export function isEmptyAct({
  call: {
    arguments: [callback],
  },
}: Place): boolean {
  return isCallable(callback) && callback.body.type === 'BlockStatement' && callback.body.body.length === 0;
}

/** Replaces the `act` with its body. `isAwaited` tells which calls in the body return a promise. */
export function withoutAct(
  place: Place | undefined,
  isAwaited: (call: t.CallExpression) => boolean,
): Repair | undefined {
  if (!place || calleeName(place.call) !== 'act' || place.statement.type !== 'ExpressionStatement') return undefined;
  const { file, statement, call, repair } = place;
  const [callback] = call.arguments;
  if (!isCallable(callback)) return undefined;
  const { body } = callback;
  const hadAwait = statement.expression.type === 'AwaitExpression';
  if (body.type !== 'BlockStatement') {
    const needsAwait = hadAwait && body.type !== 'AwaitExpression';
    return repair.replace(file, statement.expression, `${needsAwait ? 'await ' : ''}${file.textOf(body)}`);
  }
  const inner = file.text.slice(body.start! + 1, body.end! - 1);
  if (inner.trim() === '') return (removeStatement(repair, file, statement), repair);
  const isBare = (one: t.Node): boolean =>
    one.type === 'ExpressionStatement' && one.expression.type === 'CallExpression' && isAwaited(one.expression);
  if (body.body.some((one) => one.type === 'ReturnStatement')) return undefined;
  const bare = body.body.filter(isBare).map(({ start }) => start!);
  const cuts = [body.start! + 1 + inner.search(/\S/), ...bare, body.start! + 1 + inner.trimEnd().length];
  // Each part is shifted with the first character of the next, since a line of only spaces would keep its indent.
  const parts = cuts.slice(1).map((end, at) => shifted(file, { start: cuts[at]!, end: end + 1 }, -1).slice(0, -1));
  repair.replace(file, statement, parts.join('await '));
  return callback.async || bare.length > 0 ? place.awaiting() : repair;
}
