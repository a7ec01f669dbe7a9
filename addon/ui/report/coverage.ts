// The words for the async coverage that `act-timeline failures` measures.
import type { SweptWork } from '../../trace/sweep';

export type CoverageRow = Omit<SweptWork, 'findings' | 'policy'>;

export const STATES = ['loading', 'error', 'empty'] as const;

const pieces = (count: number): string => `${count.toLocaleString('en-US')} ${count === 1 ? 'piece' : 'pieces'}`;

/** `12 pieces of async work: 9 tried, 2 left out as unused or never successful, 1 not fully tried.` */
export function coverageLine(rows: readonly CoverageRow[]): string {
  if (rows.length === 0) return 'No request, mock function or function arg was reached, so there was nothing to try.';
  const untried = rows.filter(({ isUntried }) => isUntried).length;
  const skipped = rows.filter(({ isUntried, note }) => note && !isUntried).length;
  const counts = [
    `${rows.length - untried - skipped} tried`,
    skipped > 0 && `${skipped} left out as unused or never successful`,
    untried > 0 && `${untried} not fully tried`,
  ];
  return `${pieces(rows.length)} of async work: ${counts.filter(Boolean).join(', ')}.`;
}
