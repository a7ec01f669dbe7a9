// The edits that make a test wait.
import type * as t from '@babel/types';
import { writeWait, type Wait } from '../diagnose/advice/wait';
import { addAwait } from './awaits';
import type { Repair } from './edits';
import type { Place } from './place';
import { calleeName, isCallable } from './source-file';
import { addStatement, isArrowBody, removeStatement, wrapped } from './statements';

/** `end` is the end of the function that holds the place. */
export function addWait(place: Place | undefined, where: 'before' | 'after' | 'end', wait: Wait): Repair | undefined {
  if (!place) return undefined;
  const { file, statement, repair, idiom } = place;
  const { body } = file.functionOf(statement)!;
  const anchor = where === 'end' && body.type === 'BlockStatement' ? body.body.at(-1)! : statement;
  return addStatement(repair, file, where === 'before' ? where : 'after', anchor, writeWait(wait, idiom))
    ? place.awaiting()
    : undefined;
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
  const inside = file.nodes.filter(({ start, end }) => start! >= statement.start! && end! <= statement.end!);
  const calls = inside.filter((node) => node.type === 'CallExpression').filter((call) => calleeName(call) !== 'act');
  return calls.length === 1 && !inside.some(({ type }) => /^(Assignment|Update)Expression$/.test(type));
}

/** The statement that sleeps, or the `act` around it. */
function sleepAt(place: Place): t.Node | undefined {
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

/** The whole statement, also where the line's only call lies in a promise's executor. */
export function sleepIntoAct(place: Place | undefined): Repair | undefined {
  const statement = place && sleepAt(place);
  if (!statement) return undefined;
  const { file, repair, idiom } = place;
  return repair.replace(file, statement, wrapped(file, statement, `await ${idiom.use('act')}(async () =>`));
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
  if (file.ofType('AwaitExpression').some(({ start, end }) => start! >= check.start! && end! <= check.end!))
    return undefined;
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
