// Finds the statement that a change is about.
import type * as t from '@babel/types';
import type { Change } from '../diagnose/advice/change';
import type { Source } from '../trace/events';
import type { FindPlace, Place, Project } from './place';
import { calleeName } from './source-file';
import { sleepAt } from './waits';

/** The first `await` after one step and before the next, in the innermost function that has one. */
function awaitBetween(find: FindPlace, after: Source[], before: Source[]): Place | undefined {
  for (const source of after.toReversed()) {
    const place = find(source);
    if (!place) continue;
    const { file, statement } = place;
    const scope = file.functionOf(statement)!;
    const next = before.find(
      (one) => one.file === file.name && one.line > source.line && one.line <= scope.loc!.end.line,
    );
    const awaited = file
      .within(scope, 'AwaitExpression')
      .find(
        (one) =>
          file.functionOf(one) === scope &&
          one.start! >= statement.end! &&
          one.loc!.start.line < (next?.line ?? Infinity),
      );
    if (awaited) return place.moved(file.statementOf(awaited));
    if (next) break;
  }
  return undefined;
}

/** When a source map points at a line with no call, any call of that name whose result is unused may be the one. */
function droppedCalls(project: Project, { source, call: name = '' }: Change): Source[] {
  const file = source && project.open(source.file);
  if (!file) return [];
  return file
    .ofType('CallExpression')
    .filter((call) => calleeName(call) === name.replace(/^.*\./, ''))
    .filter((call) => file.parentOf(call)?.type === 'ExpressionStatement')
    .map(({ callee }) => ({ file: file.name, line: callee.loc!.end.line }));
}

/** The places at which this change may belong. There is more than one only if its line is wrong. */
export function placesOf(change: Change, find: FindPlace, project: Project): Place[] {
  if (change.type === 'wrap-await-in-act') return [awaitBetween(find, change.after, change.before) ?? []].flat();
  const place = find(change.source, change.call);
  if (place && change.type === 'add-wait') return [place.outsideCallbacks()];
  if (/^(use-find-by|wrap-in-wait-for)$/.test(change.type) && place?.outsideCallbacks() !== place) return [];
  if (place && change.type === 'wrap-sleep-in-act') {
    const statement: t.Node | undefined = sleepAt(place);
    return statement ? [place.moved(statement)] : [];
  }
  if (place || change.type !== 'add-await' || change.call === 'act') return place ? [place] : [];
  return droppedCalls(project, change).flatMap((source) => find(source, change.call) ?? []);
}
