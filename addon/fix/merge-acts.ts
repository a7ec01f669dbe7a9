// Statements that follow one another, and that each need a synchronous `act`, get one `act` between them.
import type * as t from '@babel/types';
import { groupBy } from '../diagnose/analysis/trace-index';
import type { Candidate } from './candidates';
import type { Goal } from './goal';

const positionOf = ({ file, statement }: Candidate): number =>
  (file.parentOf(statement) as t.BlockStatement).body.indexOf(statement as t.Statement);

/** Splits the edits of one block wherever another statement comes between two of them. */
function runsOf(edits: Candidate[]): Candidate[][] {
  const sorted = edits.toSorted((a, b) => positionOf(a) - positionOf(b));
  const positions = [...new Set(sorted.map(positionOf))];
  return [...groupBy(sorted, (edit) => positionOf(edit) - positions.indexOf(positionOf(edit))).values()];
}

function merged(run: Candidate[]): Candidate {
  const first = run[0]!;
  const repair = first.actUpTo!(run.at(-1)!.statement);
  return { ...first, key: JSON.stringify(run.map(({ key }) => key)), repair: () => repair };
}

/** Changes the `edit` of these goals. If one `act` for all has been rejected, each keeps its own. */
export function mergeActs(goals: readonly Goal[]): void {
  const goalsOf = groupBy(goals, ({ edit }) => edit?.key);
  const wraps = [...goalsOf.values()]
    .flatMap(([{ edit }]) => (edit?.actUpTo && edit.statement.type === 'ExpressionStatement' ? edit : []))
    .filter(({ file, statement }) => file.parentOf(statement)?.type === 'BlockStatement');
  const blocks = groupBy(wraps, ({ file, statement }) => file.parentOf(statement));
  for (const run of [...blocks.values()].flatMap(runsOf).filter(({ length }) => length > 1)) {
    const edit = merged(run);
    const own = run.flatMap(({ key }) => goalsOf.get(key)!);
    if (own.some(({ rejections }) => rejections.some(({ candidate }) => candidate.key === edit.key))) continue;
    for (const goal of own) goal.edit = edit;
  }
}
