// The one definition of a sleep: a timer that does nothing but settle a promise which the test's own code awaits. Only
// source lines show whose code that is, so we decide as the trace is exported. Everything else reads `sleep`.
import { isSameLine } from '../../trace/code';
import type { EventOf, TraceEvent } from '../../trace/events';
import type { Recording } from '../core/recording';
import type { Site } from '../core/site';
import { isAwaiting, writtenFrames, type Frame } from './frames';
import type { Location, Locator } from './locator';
import { sourceOf, type Place } from './sources';

interface Awaiter {
  /** The line of test code that received the timer's promise directly. */
  direct?: Place;
  /** The test's own line, if `direct` is in a helper. */
  caller?: Place;
  /** The test awaits the timer, directly or through functions that it called. */
  isAwaitedByTest: boolean;
  /** The calls that set the timer, and the functions that awaited them. */
  frames: Frame[];
}

/** The code that has been seen to run the test's steps. */
interface TestCode {
  files: ReadonlySet<string>;
  /** The functions that were on the stack of a step, by `functionOf`. Another story's play function can be one. */
  functions: ReadonlySet<string>;
}

const functionOf = ({ url, name }: Frame): string => `${url} ${name.replace(/^async /, '')}`;

const isAt = (a: Frame, b: Frame): boolean => a.url === b.url && a.line === b.line && a.column === b.column;

const withoutNode = (frames: Frame[]): Frame[] => frames.filter(({ url }) => !url.startsWith('node:'));

/** V8 writes the type of `this` before the name of a function that was called on an object. */
const hasThis = ({ name }: Frame): boolean => name.includes('.');

/**
 * When a compiled async function resumes after an `await`, the stack lacks the functions that await it. We copy them
 * from `earlier`, the stack at which it was suspended. There we identify it as the nearest frame before this position.
 */
function withAwaitingFrames(frames: Frame[], earlier: Frame[]): Frame[] {
  const running = withoutNode(frames);
  const resumed = running.at(-1);
  if (!resumed?.isCompiled) return frames;
  const order = (a: Frame, b: Frame): number => a.line - b.line || a.column - b.column;
  const same = earlier
    .filter((frame) => frame.isCompiled && frame.url === resumed.url && order(frame, resumed) <= 0)
    .sort(order)
    .at(-1);
  if (!same) return frames;
  const awaiting = earlier.slice(earlier.indexOf(same) + 1);
  return [
    ...running,
    ...awaiting.map((frame) => (isAwaiting(frame) ? frame : { ...frame, name: `async ${frame.name}` })),
  ];
}

/**
 * Finds the code that awaits a timer. `set` is the stack that set the timer, and `awaits` has the stacks of the
 * subscriptions that followed. Calls that had returned by then passed the promise on, so the outermost one is awaited.
 */
async function findAwaiter(
  set: Frame[],
  awaits: Frame[][],
  inProject: (frame: Frame) => Promise<Place | undefined>,
  { files: testFiles, functions }: TestCode,
): Promise<Awaiter> {
  const places = await Promise.all(set.map(inProject));
  const own = set.flatMap((frame, at) => (places[at] ? [{ frame, at, place: places[at] }] : []));
  // When no test file is known, the outermost project frame is assumed to be the test.
  const isTest = ({ file }: Place): boolean => (testFiles.size ? testFiles.has(file) : file === own.at(-1)!.place.file);

  const receivers = awaits.map((stack) => {
    const shared = set.findIndex((frame) => isAwaiting(frame) || stack.some((other) => isAt(frame, other)));
    // An `await` has the position of the call that it awaits.
    const isAwaitingThere = shared >= 0 && stack[0] !== undefined && isAt(set[shared]!, stack[0]);
    return own.findLast(({ at }) => shared < 0 || at < shared + Number(isAwaitingThere));
  });
  const [first] = receivers;
  // Beneath a compiled test function is the wrapper that the compiler generated for it.
  const test = own.findLast(({ frame }) => frame.isCompiled) ?? own.at(-1);
  // A timer inside the method of an object, such as a fake API, is no sleep, unless that method also runs steps.
  const isMethod =
    first &&
    own.some(({ at, frame }) => at >= first.at && at < test!.at && hasThis(frame) && !functions.has(functionOf(frame)));
  if (first && isTest(first.place) && !isMethod) {
    const caller = test!.at > first.at && isTest(test!.place) ? test!.place : undefined;
    return { direct: first.place, caller, isAwaitedByTest: true, frames: set };
  }

  const isHandedUp = receivers.some(
    (receiver, nth) =>
      receiver &&
      receiver !== first &&
      isTest(receiver.place) &&
      // A compiled function has already returned to the compiler's helper when the subscription happens.
      (receiver.frame.isCompiled ||
        awaits[nth]!.some(({ url, line }) => url === receiver.frame.url && line === receiver.frame.line)),
  );
  return {
    isAwaitedByTest: isHandedUp || own.some(({ frame, place }) => isAwaiting(frame) && isTest(place)),
    frames: set,
  };
}

/** Finds the sleeps of one run. */
export class Sleeps {
  /** The story's file, and the files that its steps come from. */
  private readonly testFiles = new Set<string>();

  constructor(
    private readonly run: Recording,
    private readonly locator: Locator,
  ) {}

  /** Sets `sleep` and `awaited` on these copies of events. `locations` has the same indexes. */
  async mark(events: TraceEvent[], locations: Location[]): Promise<void> {
    const { run, testFiles } = this;
    if (run.testFile) testFiles.add(run.testFile);
    const awaited: [at: number, event: EventOf<'timer'>, site: Site][] = [];
    events.forEach((event, at) => {
      if (event.kind === 'step' && locations[at]!.source) testFiles.add(locations[at]!.source.file);
      if (event.kind === 'timer' && run.siteOf(event)?.awaits) awaited.push([at, event, run.siteOf(event)!]);
    });
    if (awaited.length === 0) return;
    const stacks = events.flatMap((event) => (event.kind === 'step' && run.siteOf(event)?.called?.stack) || []);
    const functions = new Set([...new Set(stacks)].flatMap(writtenFrames).map(functionOf));
    const awaiters = new Map<number | undefined, Awaiter>();
    for (const [at, event, site] of awaited) {
      const awaiter = await this.awaiterOf(site, functions, awaiters.get(event.cause));
      awaiters.set(event.id, awaiter);
      const { direct, caller, isAwaitedByTest } = awaiter;
      if (isAwaitedByTest && (site.onlySettles || locations[at]!.promise)) event.awaited = true;
      if (!direct || !site.onlySettles || this.testContinuesDuring(event)) continue;
      event.sleep = true;
      // The line that calls a `sleep` function says more than the line inside it.
      const calledFrom = isSameLine(caller, direct) ? undefined : sourceOf(caller);
      locations[at] = { source: sourceOf(direct), calledFrom, promise: true };
    }
  }

  /** `earlier` is the result for the timer that caused this timer. */
  private awaiterOf({ called, awaits = [] }: Site, functions: Set<string>, earlier?: Awaiter): Promise<Awaiter> {
    const [set, ...subscriptions] = [called, ...awaits].map((stack) => writtenFrames(stack?.stack ?? ''));
    const frames = withAwaitingFrames(set!, earlier?.frames ?? []);
    // When there are several promise hooks, as with an `AsyncLocalStorage`, Node calls ours from a function of its own.
    const subscribers = subscriptions.map(withoutNode);
    const inProject = (frame: Frame): Promise<Place | undefined> => this.locator.lineInProject(frame);
    return findAwaiter(frames, subscribers, inProject, { files: this.testFiles, functions }).catch(() => ({
      isAwaitedByTest: false,
      frames: [],
    }));
  }

  /** Whether the test's next step began early in the timer's delay. Such a timer is a deadline or part of a mock. */
  private testContinuesDuring({ id, at, delay, end = Infinity }: EventOf<'timer'>): boolean {
    const { events } = this.run;
    const until = Math.min(end, at + delay / 2);
    for (let next = id; next < events.length && events[next]!.at < until; next++) {
      const event = events[next]!;
      if (event.kind === 'step') return event.cause !== id;
    }
    return false;
  }
}
