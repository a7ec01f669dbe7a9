// Finds how the project's sound tests wait for an update, so that an edit can wait in the same way.
import type * as t from '@babel/types';
import { actionBehind, isAction, tookTime, withResultingUpdates } from '../diagnose/advice/wait-changes';
import { groupBy, indexTrace, type TraceIndex } from '../diagnose/analysis/trace-index';
import { callChain } from '../trace/code';
import type { ElementSummary, EventOf, UpdateEvent } from '../trace/events';
import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { importsOf } from './imports';
import { placesIn, type Place, type Project } from './place';
import { contains, isCallable } from './source-file';
import type { OwnWait } from './waits';

/** A longer wait checks something that is particular to its own test. */
const LONGEST_CODE = 140;

interface BorrowedWait {
  code: string;
  write: OwnWait;
  /** Whether what it waits for came on screen in this test. */
  holdsIn(trace: Trace): boolean;
}

interface Waited {
  index: TraceIndex;
  wait: EventOf<'step'>;
}

/** Equal for the same state of the same component, set after the same kind of action. */
const causeOf = (index: TraceIndex, update: UpdateEvent): string =>
  `${update.component} ${update.state} ${update.source?.file}:${update.source?.line} ${actionBehind(index, update)?.name}`;

/** A wait that comes after a further action is for that action's result, even if it also lets this update land. */
function followsAction(index: TraceIndex, update: UpdateEvent, wait: EventOf<'step'>): boolean {
  const action = actionBehind(index, update);
  return !action || index.of('step').findLast((step) => step.id < wait.id && isAction(step)) === action;
}

const textsOf = (elements: readonly ElementSummary[]): string[] =>
  elements.flatMap(({ text, name }) => [text ?? [], name ?? []].flat());

const textsIn = (trace: Trace): string[] => textsOf(eventsOf(trace, 'commit').flatMap(({ shown = [] }) => shown));

/** The texts that these updates add to the screen or remove from it, in the last commit that changes any. */
function lastTextsOf(index: TraceIndex, updates: readonly UpdateEvent[]): string[] {
  const commits = withResultingUpdates(index, updates).flatMap(({ commit }) => index.get('commit', commit) ?? []);
  const changes = commits.map(({ shown = [], hidden = [] }) => {
    const [added, removed] = [textsOf(shown), textsOf(hidden)];
    return [...added.filter((text) => !removed.includes(text)), ...removed.filter((text) => !added.includes(text))];
  });
  return changes.findLast((texts) => texts.length > 0) ?? [];
}

/** For each string or pattern in a call, a function that says whether a text on screen matches it. */
function literalsIn({ file, call }: Place): ((text: string) => boolean)[] {
  const isLike = (wanted: string) => (text: string) => text.toLowerCase().includes(wanted.toLowerCase());
  return [
    ...file.within(call, 'StringLiteral').map(({ value }) => isLike(value)),
    ...file.within(call, 'RegExpLiteral').map(
      ({ pattern, flags }) =>
        (text: string) =>
          text.search(new RegExp(pattern, flags)) >= 0,
    ),
  ];
}

/** The names that a call takes from the code around it. */
const freeNames = ({ file, call }: Place): string[] =>
  file.within(call, 'Identifier').flatMap((node) => (file.isProperty(node) ? [] : node.name));

/** The names that the functions around a place declare, or that its file does if `atTop`. */
function declaredAt({ file, statement, idiom }: Place, atTop: boolean): string[] {
  const functions = file.nodes.filter(isCallable).filter((one) => contains(one, statement));
  const variables = idiom.variables().filter((one) => !file.functionOf(one) === atTop);
  const named = file.ofType('FunctionDeclaration').filter((one) => !file.functionOf(one) === atTop);
  const patterns = [...variables.map(({ id }) => id), ...named.flatMap(({ id }) => id ?? [])];
  if (!atTop) patterns.push(...functions.flatMap(({ params }) => params as t.Identifier[]));
  return patterns.flatMap((pattern) => file.within(pattern, 'Identifier').map(({ name }) => name));
}

/** Writes the wait from `origin` at another place, if everything that it uses is in scope there or can be imported. */
const copyOf =
  (origin: Place): OwnWait =>
  (target) => {
    const [local, available] = [declaredAt(origin, false), declaredAt(target, false)];
    for (const name of freeNames(origin)) {
      if (local.includes(name) && !available.includes(name)) return undefined;
      if (origin.file === target.file || local.includes(name)) continue;
      const module = importsOf(origin.file).find(({ names }) => names.includes(name))?.module;
      const isImported = origin.file
        .ofType('ImportDeclaration')
        .some((one) => one.specifiers.some(({ local }) => local.name === name));
      const hasIt = importsOf(target.file).some(({ names }) => names.includes(name));
      if (module && (hasIt || !module.startsWith('.'))) target.repair.imports.push({ file: target.file, name, module });
      else if (isImported || declaredAt(origin, true).includes(name)) return undefined;
    }
    const [from, to] = [origin.file.indentOf(origin.statement), target.file.indentOf(target.statement)];
    return `await ${origin.file.textOf(origin.call).replaceAll(origin.file.eol + from, target.file.eol + to)}`;
  };

export class BorrowedWaits {
  private readonly byCause: Map<string, (Waited & { cause: string })[]>;
  private readonly places = new Map<EventOf<'step'>, Place | undefined>();

  constructor(
    private readonly project: Project,
    traces: readonly Trace[] = [],
  ) {
    const sound = traces.filter(({ status, findings }) => status === 'passed' && findings.length === 0);
    const waited = sound.map(indexTrace).flatMap((index) =>
      index.of('update').flatMap((update) => {
        const wait = index.get('step', update.wait);
        return wait?.type === 'wait' && !wait.error && followsAction(index, update, wait)
          ? { index, wait, cause: causeOf(index, update) }
          : [];
      }),
    );
    this.byCause = groupBy(waited, ({ cause }) => cause);
  }

  /** The wait that most sound tests use for these updates, among those that can end in this test too. */
  for(index: TraceIndex, updates: readonly UpdateEvent[]): BorrowedWait | undefined {
    const causes = new Set(updates.map((update) => causeOf(index, update)));
    const uses = [...causes]
      .flatMap((cause) => this.byCause.get(cause) ?? [])
      .flatMap((waited) => {
        const place = this.placeOf(waited);
        return place ? { ...waited, place, code: place.file.textOf(place.call).replace(/\s+/g, ' ') } : [];
      });
    // Under Jest and Vitest, any wait lets the pending promises finish. Elsewhere it has to last until the updates end.
    const isAnyWaitEnough = index.host.reactWarns && !updates.some((update) => tookTime(index, update));
    const lastTexts = isAnyWaitEnough || uses.length === 0 ? undefined : lastTextsOf(index, updates);
    const choices = [...groupBy(uses, ({ code }) => code)].flatMap(([code, same]) => {
      const { place, index: origin } =
        same.find((one) => one.index.trace.story.title === index.trace.story.title) ?? same[0];
      const onScreen = literalsIn(place).filter((matches) => textsIn(origin.trace).some(matches));
      const holdsIn = (trace: Trace): boolean => onScreen.every((matches) => textsIn(trace).some(matches));
      const tests = new Set(same.map((one) => one.index)).size;
      // One test's wait for a spy or a test id says too little about how others should wait.
      const isHabit = tests > 1 || onScreen.length > 0;
      const isStable = place.file.within(place.call, 'TemplateLiteral').length === 0;
      const lasts = !lastTexts || onScreen.length === 0 || onScreen.some((matches) => lastTexts.some(matches));
      // What a local variable holds, such as a hook's result, differs from one file of tests to the next.
      const isPortable =
        onScreen.length > 0 ||
        origin.trace.story.title === index.trace.story.title ||
        !freeNames(place).some((name) => declaredAt(place, false).includes(name));
      return isHabit && isStable && lasts && isPortable && code.length <= LONGEST_CODE && holdsIn(index.trace)
        ? { code, write: copyOf(place), holdsIn, tests }
        : [];
    });
    return choices.sort((a, b) => b.tests - a.tests)[0];
  }

  /** The outermost call that led to a wait and to no action, such as a helper that waits for a spinner to go. */
  private placeOf({ index, wait }: Waited): Place | undefined {
    if (!this.places.has(wait)) {
      const actions = index.trace.events.filter(isAction).flatMap(callChain);
      const source = callChain(wait).find(
        ({ file, line }) => !actions.some((one) => one.file === file && one.line === line),
      );
      const place = placesIn(index.trace, this.project)(source, source === wait.source ? wait.name : undefined);
      this.places.set(wait, place?.file.parentOf(place.call)?.type === 'AwaitExpression' ? place : undefined);
    }
    return this.places.get(wait);
  }
}
