// An application may add a notification to a store, while the component that shows it is not part of the test.
import { patchMethod } from '../../record/core/patch';
import type { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import { listsIn, textsIn } from './lists';

/** Starting this deep leaves three levels to search, since the value of a context can reach much of the application. */
const DEPTH = 3;

const sentencesIn = (state: unknown): string[] =>
  listsIn(state, DEPTH).flatMap((list) => textsIn(list, DEPTH).filter((text) => text.includes(' ')));

/** Whether a change to a state gives one of its lists a sentence that it did not have. */
function gainsSentence(before: unknown, after: unknown): boolean {
  return Object.entries(Object(after) as object).some(([key, list]) => {
    const old = (Object(before) as Record<string, unknown>)[key];
    return Array.isArray(old) && sentencesIn(list).some((text) => !sentencesIn(old).includes(text));
  });
}

/** The states of Redux stores, and the values of contexts. */
const statesIn = ({ react }: Recorder): unknown[] => [
  ...react!.propsNamed('store').map((store) => (Object(store) as { getState?(): unknown }).getState?.()),
  ...react!.propsNamed('value'),
];

/** Call this as the work fails. The returned function says whether a list in a store has gained a sentence since. */
export function watchQueues(recorder: Recorder, run: Recording): () => boolean {
  const before = new Set(statesIn(recorder).flatMap(sentencesIn));
  let hasGained = false;
  // A Zustand store cannot be reached from the page, but it merges each change into a new object in this way.
  const undo = patchMethod(Object, 'assign', (assign) => (...args: [object, ...unknown[]]) => {
    if (args.length === 3 && !hasGained) hasGained = gainsSentence(args[1], args[2]);
    return Reflect.apply(assign, Object, args);
  });
  run.on('end', undo);
  return () =>
    hasGained ||
    statesIn(recorder)
      .flatMap(sentencesIn)
      .some((text) => !before.has(text));
}
