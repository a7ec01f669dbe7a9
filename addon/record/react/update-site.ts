import { isProblem, type Verdict } from '../../trace/verdict';
import { MAX_BURST } from '../core/limits';
import { captureStack, STACK_DEPTH, type Site } from '../core/site';
import type { Dispatch } from './state';

/** The setter's caller is nearly always the line to show, so only the first updates of each state get deep stacks. */
const DEEP_STACKS = 50;
/** The setter's caller, and one more frame in case that is a wrapper. */
const SHALLOW_STACK = 2;
/** Advice needs the test's own call, which may lie beneath a store and all of its middleware. */
const PROBLEM_STACK = 100;

export const stackDepthFor = (verdict: Verdict): number => (isProblem(verdict) ? PROBLEM_STACK : STACK_DEPTH);

/** Creates the call's `Site`. `captureSite` adds the stack later. */
export const siteOf = (call: Dispatch): Site =>
  (call.site ??= { called: undefined, declared: call.cell?.declared, constructed: call.constructed });

/**
 * Call this after React has returned. While Playwright or DevTools is attached, V8 walks the whole stack regardless of
 * the limit, so it is cheaper once React's and the recorder's frames are gone.
 */
export function captureSite({ site, cell, entryPoint, depth }: Dispatch): void {
  if (site) site.called = captureStack(entryPoint, cell && cell.stacks++ >= DEEP_STACKS ? SHALLOW_STACK : depth);
}

/**
 * Capturing a stack is the most expensive part of an update, so harmless updates in a long burst get only the state's
 * declaration.
 */
export function siteOfUpdate(call: Dispatch, cause: number | undefined, verdict: Verdict): Site {
  const { cell } = call;
  call.depth = stackDepthFor(verdict);
  if (!cell || cause === undefined) return siteOf(call);
  if (cell.burst?.cause !== cause) cell.burst = { cause, length: 0, site: { declared: cell.declared } };
  return ++cell.burst.length > MAX_BURST && !isProblem(verdict) ? cell.burst.site : siteOf(call);
}
