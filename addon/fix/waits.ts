// The edits that make a test wait.
import type * as t from '@babel/types';
import { writeWait, type Wait } from '../diagnose/advice/wait';
import { addAwait } from './awaits';
import type { Repair } from './edits';
import type { Place } from './place';
import { calleeName, contains, isCallable } from './source-file';
import { addStatement, isArrowBody, removeStatement, wrapped } from './statements';

type Where = 'before' | 'after' | 'end';

/** Writes a statement of the project's own, without its semicolon. Undefined if it cannot be used in this place. */
export type OwnWait = (place: Place) => string | undefined;

/** The statement beside which a wait goes. `end` is the end of the function that holds the place. */
export function anchorOf({ file, statement }: Place, where: Where): t.Node {
  const { body } = file.functionOf(statement)!;
  return where === 'end' && body.type === 'BlockStatement' ? body.body.at(-1)! : statement;
}

export function addWait(place: Place | undefined, where: Where, wait: Wait | OwnWait): Repair | undefined {
  const code = place && (typeof wait === 'function' ? wait(place) : writeWait(wait, place.idiom));
  if (!code) return undefined;
  const isAdded = addStatement(place, where === 'before' ? where : 'after', anchorOf(place, where), code);
  return isAdded ? place.awaiting() : undefined;
}

/** Takes the `await` off a call that returns no promise. */
export function withoutAwait(place: Place | undefined): Place | undefined {
  const parent = place?.file.parentOf(place.call);
  if (parent?.type === 'AwaitExpression')
    place!.repair.replace(place!.file, { start: parent.start, end: place!.call.start }, '');
  return place;
}

/** Whether the statement does nothing but sleep, perhaps inside `act`. */
function onlySleeps({ file }: Place, statement: t.Node): boolean {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AwaitExpression') return false;
  const inside = file.nodes.filter((node) => contains(statement, node));
  const calls = inside.filter((node) => node.type === 'CallExpression').filter((call) => calleeName(call) !== 'act');
  return calls.length === 1 && !inside.some(({ type }) => /^(Assignment|Update)Expression$/.test(type));
}

/** The statement that sleeps, or the `act` around it. */
export function sleepAt(place: Place): t.Node | undefined {
  const { file } = place;
  let found: t.Node | undefined;
  for (let node: t.Node | undefined = place.call; node; node = file.parentOf(node))
    if (onlySleeps(place, node)) found = node;
  return found;
}

export function replaceSleep(place: Place | undefined, wait: Wait): Repair | undefined {
  const statement = place && sleepAt(place);
  return statement && place.repair.replace(place.file, statement, writeWait(wait, place.idiom) + place.file.semicolon);
}

/** Adds the removal of a sleep to another repair. */
export function withoutSleep(repair: Repair | undefined, place: Place | undefined): Repair | undefined {
  const statement = place && sleepAt(place);
  if (!repair || !statement) return undefined;
  removeStatement(repair, place.file, statement);
  return repair;
}

/** `getByText(…)` as `await findByText(…)`. */
export function toFindBy(place: Place | undefined): Repair | undefined {
  const name = place && calleeName(place.call);
  if (!name || !/^get(All)?By/.test(name)) return undefined;
  const { file, call, repair, idiom } = place;
  const find = name.replace(/^get/, 'find');
  if (call.callee.type === 'MemberExpression') {
    repair.replace(file, call.callee.property, find);
  } else {
    const holds = (one: t.Node): boolean =>
      one.type === 'ObjectPattern' && one.properties.some((member) => file.textOf(member) === name);
    const pattern = idiom
      .variables()
      .map(({ id }) => id)
      .findLast(holds);
    if (!pattern) return undefined;
    repair.replace(file, call.callee, idiom.member(pattern as t.ObjectPattern, find));
  }
  // In a callback, as in `expect(() => getByText(…)).toThrow()`, the query is not the test's next step.
  if (isArrowBody(file, place.statement) && file.parentOf(file.functionOf(call)!)!.type === 'CallExpression')
    return undefined;
  addAwait(repair, file, call);
  return place.awaiting();
}

/** A statement that only checks, inside `waitFor`. */
export function intoWaitFor(place: Place | undefined): Repair | undefined {
  if (!place) return undefined;
  const { file, statement, repair, idiom } = place;
  const whole =
    statement.type === 'ExpressionStatement'
      ? statement.expression
      : isArrowBody(file, statement)
        ? statement
        : undefined;
  const check = whole?.type === 'AwaitExpression' ? whole.argument : whole;
  if (!check || !/^expect\(/.test(file.textOf(check))) return undefined;
  // `waitFor` would repeat whatever is awaited in there.
  if (file.within(check, 'AwaitExpression').length > 0) return undefined;
  const head = `await ${idiom.use('waitFor')}(() =>`;
  if (whole === check && whole !== statement && file.textOf(check).includes('\n'))
    repair.replace(file, statement, wrapped(file, statement, head));
  else repair.replace(file, whole!, `${head} ${file.textOf(check)})`);
  return place.awaiting();
}

/** `vi.waitFor(check, 2000)` as `waitFor(check, { timeout: 2000 })`. */
export function toTestingLibraryWait(place: Place | undefined): Repair | undefined {
  if (!place || calleeName(place.call) !== 'waitFor') return undefined;
  const { file, call, repair, idiom } = place;
  const [check, options] = call.arguments;
  if (!isCallable(check) && check?.type !== 'Identifier') return undefined;
  if (options && options.type !== 'ObjectExpression')
    repair.replace(file, options, `{ timeout: ${file.textOf(options)} }`);
  return repair.replace(file, call.callee, idiom.use('waitFor'));
}

/** The text of a wait's call with this timeout. Absent if its options are not written out. */
function callWithTimeout({ file, call }: Place, timeout: number): string | undefined {
  // A query's own options come before those of its wait.
  const count = calleeName(call)!.startsWith('find') ? 2 : 1;
  const given = call.arguments[count];
  if (given && given.type !== 'ObjectExpression') return undefined;
  const args = Array.from({ length: count }, (_, at) => (call.arguments[at] ? file.textOf(call.arguments[at]) : '{}'));
  const others = given?.properties.map(file.textOf).filter((one) => !/^timeout\b/.test(one)) ?? [];
  return `${file.textOf(call.callee)}(${args.join(', ')}, { ${[...others, `timeout: ${timeout}`].join(', ')} })`;
}

export function withTimeout(place: Place, timeout: number): Repair | undefined {
  const code = /^(find(All)?By|waitFor)/.test(calleeName(place.call) ?? '')
    ? callWithTimeout(place, timeout)
    : undefined;
  return code === undefined ? undefined : place.repair.replace(place.file, place.call, code);
}

/** Turns `waitFor(() => value)` into a wait that throws until the value is there. */
export function withAssertion({ file, call, repair, idiom }: Place): Repair | undefined {
  const [callback] = call.arguments;
  if (callback?.type !== 'ArrowFunctionExpression' && callback?.type !== 'FunctionExpression') return undefined;
  const bare = file
    .within(callback, 'CallExpression')
    .filter((one) => calleeName(one) === 'expect' && file.parentOf(one)?.type !== 'MemberExpression');
  for (const one of bare) {
    const [subject] = one.arguments;
    const query = subject?.type === 'CallExpression' ? (calleeName(subject) ?? '') : '';
    const forElement = idiom.hasDomMatchers && /^(query|get)By/.test(query) ? 'toBeInTheDocument()' : 'toBeTruthy()';
    repair.insert(file, one.end!, `.${query.startsWith('queryAllBy') ? 'not.toHaveLength(0)' : forElement}`);
  }
  if (bare.length > 0) return repair;
  const last = callback.body.type === 'BlockStatement' ? callback.body.body.at(-1) : undefined;
  const value = last ? last.type === 'ReturnStatement' && last.argument : callback.body;
  if (!value || value.type === 'BlockStatement') return undefined;
  // Unlike an assertion, a `getBy` query also gives the test its element.
  const query =
    value.type === 'CallExpression' && /^query(All)?By/.test(calleeName(value) ?? '') ? value.callee : undefined;
  if (query) return repair.replace(file, query, file.textOf(query).replace(/\bquery(?=(All)?By\w+$)/, 'get'));
  const isResultUsed = file.parentOf(file.parentOf(call)!)?.type !== 'ExpressionStatement';
  return isResultUsed
    ? undefined
    : repair.replace(file, value, `${idiom.use('expect')}(${file.textOf(value)}).toBeTruthy()`);
}

/** Removes the `.catch(…)` or the `try` around a wait. With no `timeout`, the test then expects the wait to fail. */
export function withoutCatch(place: Place | undefined, timeout: number | undefined): Repair | undefined {
  if (!place) return undefined;
  const { file, call, statement, repair, idiom } = place;
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AwaitExpression') return undefined;
  const awaited = statement.expression.argument;
  const attempt = file.parentOf(file.parentOf(statement)!);
  const isOnlyAttempt =
    attempt?.type === 'TryStatement' &&
    !attempt.finalizer &&
    attempt.block.body.length === 1 &&
    attempt.handler?.body.body.length === 0;
  const isCaught =
    awaited.type === 'CallExpression' &&
    calleeName(awaited) === 'catch' &&
    (awaited.callee as t.MemberExpression).object === call;
  if (!isCaught && !(isOnlyAttempt && awaited === call)) return undefined;
  const doesSomething = (handler: t.Node): boolean =>
    file.within(handler, 'CallExpression').length + file.within(handler, 'AssignmentExpression').length > 0;
  if (isCaught && awaited.arguments.some(doesSomething)) return undefined;
  const code = timeout
    ? callWithTimeout(place, timeout)
    : `${idiom.use('expect')}(${file.textOf(call)}).rejects.toBeDefined()`;
  if (!code) return undefined;
  return repair.replace(file, isCaught ? statement : attempt!, `await ${code}${file.semicolon}`);
}
