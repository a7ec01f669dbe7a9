import { isAwaiting, type Frame } from './frames';
import type { Place } from './sources';

/**
 * Finds the component's own line when it sets state through other functions, such as a wrapper around `setState`.
 * `declarers` are the frames that declared the state, so their files contain the component, its hooks or its base
 * classes.
 */
export async function findOwnCaller(
  callers: Frame[],
  declarers: Frame[],
  inProject: (frame: Frame) => Promise<Place | undefined>,
): Promise<Place | undefined> {
  const running = callers.filter((frame) => !isAwaiting(frame));
  // Beneath a compiled async function is the compiler's wrapper, whose line contains no call, so we stop there.
  running.length = running.findLastIndex(({ isCompiled }) => isCompiled) + 1 || running.length;
  if (running.length < 2) return undefined;
  const [setAt, ...outer] = (await Promise.all(running.map(inProject))).filter((place) => place !== undefined);
  if (!setAt || outer.length === 0) return undefined;
  const files = new Set((await Promise.all(declarers.map(inProject))).map((place) => place?.file));
  const caller = outer.findLast(({ file }) => files.has(file));
  return caller?.file === setAt.file && caller.line === setAt.line ? undefined : caller;
}
