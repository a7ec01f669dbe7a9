import { changesForFailure } from '../diagnose/advice/failure-changes';
import { changesFor } from '../diagnose/rules';
import { indexTrace } from '../diagnose/analysis/trace-index';
import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { isSameEdit, merged, type Repair } from './edits';
import { makeChanges } from './make-change';
import { placesIn, type OpenFile } from './place';

/** The rules whose findings are the application's fault, which no edit of a test may hide. */
export const COMPONENT_RULES = ['stale-response', 'render-loop', 'leaked-work'];
export const COMPONENT_BUG = 'the bug is in the component, not in the test';

const isSame = (a: Repair, b: Repair): boolean =>
  a.edits.length === b.edits.length && a.edits.every((edit, at) => isSameEdit(edit, b.edits[at]!));

const distinct = (repairs: Repair[]): Repair[] =>
  repairs.filter((repair, at) => repairs.findIndex((other) => isSame(repair, other)) === at);

/** The edits that may repair a finding, the one that a reviewer would like best first. None has been run. */
export function candidatesFor(trace: Trace, finding: Finding, open: OpenFile): Repair[] {
  const find = placesIn(trace, open);
  const byLine = changesFor(indexTrace(trace), finding)
    .map((changes) => makeChanges(find, open, changes))
    .filter(({ length }) => length > 0);
  // A candidate edits every line that the finding is about.
  const most = Math.max(0, ...byLine.map(({ length }) => length));
  const all = Array.from({ length: most }, (_, nth) => merged(byLine.map((list) => list[nth] ?? list.at(-1)!)));
  return distinct(all.filter((repair) => repair !== undefined));
}

/** The same for a run in which a check came too early. `passing` is one in which it did not. */
export const candidatesForFailure = (trace: Trace, open: OpenFile, passing?: Trace): Repair[] =>
  distinct(makeChanges(placesIn(trace, open), open, changesForFailure(trace, passing)));
