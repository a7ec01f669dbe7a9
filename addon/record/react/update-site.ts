import { isProblem, type Verdict } from '../../trace/verdict';
import { MAX_BURST } from '../core/limits';
import { captureStack, STACK_DEPTH, type Site } from '../core/site';
import type { Dispatch } from './state';

/** The caller of a setter is nearly always the line to show. Deep stacks are for the first updates of each state. */
const DEEP_STACKS = 50;
const SHALLOW_STACK = 2;

export function siteOf({ cell, below }: Dispatch): Site {
  const depth = cell && cell.stacks++ >= DEEP_STACKS ? SHALLOW_STACK : STACK_DEPTH;
  return { called: captureStack(below, depth), declared: cell?.declared };
}

/** A stack costs more than all else in an update, so the harmless ones of a long burst make do with the declaration. */
export function siteOfUpdate(call: Dispatch, cause: number | undefined, verdict: Verdict): Site {
  const { cell } = call;
  if (!cell || cause === undefined) return siteOf(call);
  if (cell.burst?.cause !== cause) cell.burst = { cause, length: 0, site: { declared: cell.declared } };
  return ++cell.burst.length > MAX_BURST && !isProblem(verdict) ? cell.burst.site : siteOf(call);
}
