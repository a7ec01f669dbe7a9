import type { Change } from '../diagnose/advice/change';
import type { Source } from '../trace/events';
import { intoAct, isEmptyAct, oneActAtATime, withTestingLibraryAct, withoutAct } from './acts';
import { awaitCall } from './awaits';
import type { Repair } from './edits';
import type { FindPlace, OpenFile } from './place';
import { calleeName } from './source-file';
import { addWait, intoWaitFor, replaceSleep, sleepIntoAct, toFindBy, toTestingLibraryWait } from './waits';
import { withoutAwait, withoutSleep } from './waits';

type Maybe = Repair | undefined;

function awaited(place: ReturnType<FindPlace>): Maybe {
  if (place) awaitCall(place.repair, place.files, place.file, place.call);
  return place?.repair;
}

/** When a source map points at a line with no call, any call of that name whose result is unused may be the one. */
function droppedCalls(open: OpenFile, { source, call: name = '' }: Change): Source[] {
  const file = source && open(source.file);
  if (!file) return [];
  return file
    .ofType('CallExpression')
    .filter((call) => calleeName(call) === name.replace(/^.*\./, ''))
    .filter((call) => file.parentOf(call)?.type === 'ExpressionStatement')
    .map(({ callee }) => ({ file: file.name, line: callee.loc!.end.line }));
}

function makeChange(find: FindPlace, change: Change): Maybe {
  const place = find(change.source, change.call);
  switch (change.type) {
    case 'add-wait':
      return addWait(change.isSync ? withoutAwait(place) : place, change.where, change.wait);
    case 'replace-sleep':
      return replaceSleep(place, change.wait);
    case 'wrap-in-act':
      return intoAct(place, change.isAsync);
    case 'wrap-sleep-in-act':
      return sleepIntoAct(place);
    case 'use-find-by':
    case 'wrap-in-wait-for': {
      const repair = change.type === 'use-find-by' ? toFindBy(place) : intoWaitFor(place);
      return change.sleep ? withoutSleep(repair, find(change.sleep)) : repair;
    }
    case 'use-testing-library-wait':
      return toTestingLibraryWait(place);
    case 'add-await':
      return awaited(place);
    case 'remove-act': {
      const lines = change.awaited;
      // An `act` around a call that updated nothing may be there to check exactly that.
      if (lines.length === 0 && place && !isEmptyAct(place)) return undefined;
      return withoutAct(place, ({ loc }) => lines === 'all' || lines.includes(loc!.start.line));
    }
    case 'one-act-at-a-time':
      return oneActAtATime(place);
    case 'use-flagged-act':
      return withTestingLibraryAct(place);
  }
}

/** The repairs for those of the changes that the source allows, in the same order. */
export function makeChanges(find: FindPlace, open: OpenFile, changes: readonly Change[]): Repair[] {
  const made = (list: readonly Change[]): Repair[] =>
    list.map((change) => makeChange(find, change)).filter((repair): repair is Repair => Boolean(repair?.edits.length));
  const repairs = made(changes);
  const [first] = changes;
  if (repairs.length > 0 || first?.type !== 'add-await' || first.call === 'act') return repairs;
  return made(droppedCalls(open, first).map((source) => ({ ...first, source })));
}
