import { requestName } from '../../trace/describe';
import type { RequestEvent, TraceEvent, UpdateEvent } from '../../trace/events';
import { at } from '../advice/advice';
import { causeLine } from '../analysis/cause-line';
import { inherit, nearestCause, withDescendants } from '../analysis/chains';
import { patternOf } from '../analysis/endpoint';
import { loopTimers } from '../analysis/repetition';
import { siteOf } from '../analysis/triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy } from '../analysis/trace-index';

/** An update, and the request whose response it stores. */
interface Write {
  update: UpdateEvent;
  request: RequestEvent;
}

interface Race {
  older: Write;
  newer: Write;
}

/** Whether the newer request was meant to replace the older request. */
function isSuperseded({ older, newer }: Race, starterOf: (event: TraceEvent) => TraceEvent | undefined): boolean {
  const [first, second] = [older.request, newer.request];
  if (first.method !== second.method || first.operation !== second.operation) return false;
  if (siteOf(older.update) !== siteOf(newer.update)) return false;
  if (starterOf(first) !== starterOf(second)) return true;
  // Requests that start together, as with StrictMode, a poll or a fan-out, do not necessarily replace each other.
  const isSame = first.url === second.url && first.digest === second.digest;
  return !isSame && patternOf(first) === patternOf(second);
}

function races(context: RuleContext): Race[] {
  const overwriting = context.of('update').filter((update) => update.overwrote !== undefined && context.isOpen(update));
  if (overwriting.length === 0) return [];
  const loops = loopTimers(context);
  const responses = inherit<RequestEvent>(context, (event, request) => {
    if (event.kind === 'request') return event.outcome === 'aborted' ? undefined : event;
    if (event.kind === 'timer') return loops.has(event) || event.sleep ? undefined : request;
    return event.kind === 'update' || event.kind === 'act' || event.kind === 'task' ? request : undefined;
  });
  const writeOf = (update: UpdateEvent | undefined): Write | undefined => {
    const request = update && responses.get(update);
    // A library's cache stores each response under its own key, so one response cannot overwrite another.
    const isCache = update?.type === 'store' && context.get('timer', update.cause)?.package !== undefined;
    return request && !isCache ? { update, request } : undefined;
  };
  const starterOf = nearestCause(context, ({ kind }) => kind !== 'effect');
  return overwriting.flatMap((update) => {
    const [older, newer] = [writeOf(update), writeOf(context.get('update', update.overwrote))];
    return older && newer && isSuperseded({ older, newer }, starterOf) ? [{ older, newer }] : [];
  });
}

function describe(context: RuleContext, same: [Race, ...Race[]]): Draft {
  const [{ older, newer }] = same;
  const { component, state } = older.update;
  const source = older.update.ownCaller ?? older.update.source;
  const name = ({ request }: Write) => requestName(request);
  return {
    message: `The response to ${name(older)} overwrote ${state ? `\`${state}\`` : 'state'} in ${component}, which the newer ${name(newer)} had already set.`,
    events: same.flatMap((race) => [race.older.update, race.older.request, race.newer.update, race.newer.request]),
    count: new Set(same.map((race) => race.older.request)).size,
    cause: causeLine(context, context.causeOf(older.update), source),
    fix: {
      text: "abort the older request when a newer one starts, or drop its response with a flag that the effect's clean-up sets",
      location: at(source),
    },
    source,
    subject: older.update,
    name: [component, state],
  };
}

export const staleResponse: Rule<'stale-response'> = {
  id: 'stale-response',
  severity: 'error',
  check(context) {
    const found = races(context);
    context.claim(
      [
        ...withDescendants(
          context,
          found.map(({ older }) => older.request),
        ),
      ].filter(({ kind }) => kind === 'update'),
    );
    const byAnswer = groupBy(found, ({ older }) => older.request).values();
    const byPlace = groupBy(
      byAnswer,
      ([{ older }]) => `${older.update.component} ${older.update.state} ${siteOf(older.update)}`,
    );
    return [...byPlace.values()].map((same) => describe(context, same.flat() as [Race, ...Race[]]));
  },
};
