import type { Ruling } from '../api';
import { natives } from '../natives';
import type { Recording } from '../recording';
import type { LiveExchange } from './exchange';

const MAX_UNFINISHED = 10;
/** The latest requests that have not ended, of this story and earlier ones. */
const unfinished = new Set<LiveExchange>();
/** Those whose answer a gate keeps back, each with the function that lets it go. */
export const keptBack = new Map<LiveExchange, (ruling: Ruling) => void>();
/** Those that have gone out, and that no service worker has asked the page about yet. */
export const unclaimed = new Set<LiveExchange>();

export function rememberOpen(exchange: LiveExchange): void {
  if (unfinished.add(exchange).size > MAX_UNFINISHED) unfinished.delete(unfinished.values().next().value!);
}

export function forgetOpen(exchange: LiveExchange): void {
  for (const open of [unfinished, keptBack, unclaimed]) open.delete(exchange);
}

/** A request that an earlier story left open can be why this one failed: a shared cache is still waiting for it. */
export function recordUnfinished(run: Recording): void {
  for (const { scope } of unfinished) {
    const { leftover } = scope;
    if (!leftover || leftover.lineage === run.key.lineage || run.leaks.has(leftover)) continue;
    const { lineage, label, component, site } = leftover;
    run.add('leak', { at: 0, story: lineage.story, work: 'request', label, component }, site);
  }
}

const LET_GO_TIMEOUT = 250;

/**
 * Lets the answers that gates still keep back through, unrecorded, before the story unmounts. Left open, they would
 * hang later stories: a shared cache waits for them, and React holds all transitions while any action is running.
 */
export async function letAllGo(): Promise<void> {
  if (keptBack.size === 0) return;
  const ended = [...keptBack].map(([exchange, rule]) => {
    Object.assign(exchange.scope, { leftover: undefined, stale: true });
    rule('deliver');
    return exchange.ended;
  });
  keptBack.clear();
  await Promise.race([Promise.all(ended), natives.sleep(LET_GO_TIMEOUT)]);
  // For the body, and for React.
  await natives.sleep(5);
}
