import { isAwaiting, type Frame } from './frames';
import type { Place } from './sources';

export interface Awaiter {
  /** The line of the test's that got the timer's promise itself. */
  direct?: Place;
  /** The test awaits it, itself or through the functions that it called. */
  isTests: boolean;
}

const isAt = (a: Frame, b: Frame): boolean => a.url === b.url && a.line === b.line && a.column === b.column;

/** An object's method is the application's, wherever it is written. Storybook calls a story's `play` as one. */
const isMethod = ({ name }: Frame): boolean => /^[A-Z][\w$]*\.(?!play\b|<anonymous>)/.test(name);

/**
 * `set` is the stack that set a timer, and `awaits` those of the subscriptions that followed it. The calls that had
 * returned by then have handed the promise on, so the outermost of them is who awaits it.
 */
export async function findAwaiter(
  set: Frame[],
  awaits: Frame[][],
  inProject: (frame: Frame) => Promise<Place | undefined>,
  testFiles: ReadonlySet<string>,
): Promise<Awaiter> {
  const places = await Promise.all(set.map(inProject));
  const own = set.flatMap((frame, at) => (places[at] ? [{ frame, at, place: places[at] }] : []));
  // With nothing to go by, the test is whatever of the project's lies outermost.
  const isTest = ({ file }: Place): boolean => (testFiles.size ? testFiles.has(file) : file === own.at(-1)!.place.file);

  const receivers = awaits.map((stack) => {
    const shared = set.findIndex((frame) => isAwaiting(frame) || stack.some((other) => isAt(frame, other)));
    // An `await` has the position of the call that it awaits.
    const isAwaitingThere = shared >= 0 && stack[0] !== undefined && isAt(set[shared]!, stack[0]);
    return own.findLast(({ at }) => shared < 0 || at < shared + Number(isAwaitingThere));
  });
  const [first] = receivers;
  const isCalledMethod = first && isMethod(first.frame) && first !== own.at(-1);
  if (first && isTest(first.place) && !isCalledMethod) return { direct: first.place, isTests: true };

  const isHandedUp = receivers.some(
    (receiver, nth) =>
      receiver &&
      receiver !== first &&
      isTest(receiver.place) &&
      awaits[nth]!.some(({ url, line }) => url === receiver.frame.url && line === receiver.frame.line),
  );
  return { isTests: isHandedUp || own.some(({ frame, place }) => isAwaiting(frame) && isTest(place)) };
}
