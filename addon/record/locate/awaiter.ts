import { isAwaiting, type Frame } from './frames';
import type { Place } from './sources';

export interface Awaiter {
  /** The line of test code that received the timer's promise directly. */
  direct?: Place;
  /** The test awaits the timer, directly or through functions that it called. */
  isAwaitedByTest: boolean;
  /** The calls that set the timer, and the functions that awaited them. */
  frames: Frame[];
}

/** The code that has been seen to run the test's steps. */
export interface TestCode {
  files: ReadonlySet<string>;
  /** The functions that were on the stack of a step, by `functionOf`. Another story's play function can be one. */
  functions: ReadonlySet<string>;
}

export const functionOf = ({ url, name }: Frame): string => `${url} ${name.replace(/^async /, '')}`;

const isAt = (a: Frame, b: Frame): boolean => a.url === b.url && a.line === b.line && a.column === b.column;

/** V8 writes the type of `this` before the name of a function that was called on an object. */
const hasThis = ({ name }: Frame): boolean => name.includes('.');

/**
 * When a compiled async function resumes after an `await`, the stack lacks the functions that await it. We copy them
 * from `earlier`, the stack at which it was suspended. There we identify it as the nearest frame before this position.
 */
export function withAwaitingFrames(frames: Frame[], earlier: Frame[]): Frame[] {
  const running = frames.filter(({ url }) => !url.startsWith('node:'));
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
export async function findAwaiter(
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
  if (first && isTest(first.place) && !isMethod) return { direct: first.place, isAwaitedByTest: true, frames: set };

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
