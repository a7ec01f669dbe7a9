import type { RequestEvent, TraceEvent, UpdateEvent } from '../../trace/events';
import { causeLine } from '../cause-line';
import { inherit, nearestCause, withEffects } from '../chains';
import { pathOf, patternOf } from '../endpoint';
import { loopTimers } from '../repetition';
import { siteOf } from '../triggers';
import type { Draft, Rule, RuleContext } from '../rule';
import { groupBy } from '../trace-index';

/** An update, and the request whose response it stores. */
interface Write {
  update: UpdateEvent;
  request: RequestEvent;
}

interface Race {
  older: Write;
  newer: Write;
}

function writes(context: RuleContext): Write[] {
  const loops = loopTimers(context);
  const responses = inherit<RequestEvent>(context, (event, request) => {
    if (event.kind === 'request') return event.outcome === 'aborted' ? undefined : event;
    const carriesOn =
      event.kind === 'timer' ? !loops.has(event) && !event.sleep : event.kind === 'update' || event.kind === 'act';
    return carriesOn ? request : undefined;
  });
  return context.of('update').flatMap((update) => {
    const request = responses.get(update);
    // A cache that a library notifies from keeps each response under its own key.
    const isCache = update.type === 'store' && context.get('timer', update.cause)?.package !== undefined;
    return request && !isCache && context.isOpen(update) ? [{ update, request }] : [];
  });
}

const stringsIn = (preview = ''): Set<string> => new Set(preview.match(/"(?:[^"\\]|\\.)*"/g));

/** The previews show that what the newer response brought is gone: the older one did not append to it or merge with it. */
function losesData({ older, newer }: Race): boolean {
  const { after = '…', action } = older.update;
  const [had, before, left, shared] = [newer.update.before, older.update.before, after, action].map(stringsIn);
  const payload = newer.update.action === undefined ? undefined : stringsIn(newer.update.action);
  const brought = [...stringsIn(newer.update.after)].filter(
    (text) => !had!.has(text) && before!.has(text) && !shared!.has(text) && (payload?.has(text) ?? true),
  );
  const lost = brought.filter((text) => !left!.has(text));
  // What a shortened preview does not show may only have moved out of element.
  return lost.length > brought.length / 2 && !after.includes('…');
}

/** A plain value that was gathered elsewhere, as in a ref: a tally, or a list that grew by another resource. */
function accumulates({ older, newer }: Race): boolean {
  const { before = '', after = '' } = older.update;
  if (/^\d+$/.test(before)) return Number(after) === Number(before) + 1 || (before === '1' && after === '0');
  // A shorter search term also finds all that a longer one did, but from the same path.
  const [had, left] = [stringsIn(before), stringsIn(after)];
  return (
    pathOf(older.request.url) !== pathOf(newer.request.url) &&
    had.size > 0 &&
    left.size > had.size &&
    [...had].every((text) => left.has(text))
  );
}

function overwrites(race: Race, starterOf: (event: TraceEvent) => TraceEvent | undefined): boolean {
  const { older, newer } = race;
  const { type, updater, before, after, commit } = older.update;
  if (commit === undefined || before === after || after === 'true' || after === 'false') return false;
  if (older.request.method !== newer.request.method) return false;
  if (starterOf(older.request) !== starterOf(newer.request)) {
    return (type === 'state' && !updater && !accumulates(race)) || losesData(race);
  }
  // Asked in one go, as by StrictMode, a poll or a fan-out, neither request takes the other's place by itself.
  const isSame = older.request.url === newer.request.url && older.request.digest === newer.request.digest;
  return !isSame && patternOf(older.request) === patternOf(newer.request) && losesData(race);
}

function races(context: RuleContext): Race[] {
  if (context.of('request').length < 2) return [];
  const starterOf = nearestCause(context, ({ kind }) => kind !== 'effect');
  const newest = new Map<string, Write>();
  return writes(context).flatMap((write) => {
    const slot = `${write.update.instance} ${write.update.hook} ${write.update.state} ${siteOf(write.update)}`;
    const newer = newest.get(slot);
    if (newer && newer.request.id > write.request.id)
      return overwrites({ older: write, newer }, starterOf) ? [{ older: write, newer }] : [];
    newest.set(slot, write);
    return [];
  });
}

function describe(context: RuleContext, same: [Race, ...Race[]]): Draft {
  const [{ older, newer }] = same;
  const { component, state, source } = older.update;
  const name = ({ request }: Write) => `${request.method} ${request.url}`;
  return {
    message: `The response to ${name(older)} overwrote ${state ? `\`${state}\`` : 'state'} in ${component}, which the newer ${name(newer)} had already set.`,
    events: same.flatMap((race) => [race.older.update, race.older.request, race.newer.update, race.newer.request]),
    count: new Set(same.map((race) => race.older.request)).size,
    cause: causeLine(context, context.causeOf(older.update), source),
    fix: "abort the older request when a newer one starts, or drop its response with a flag that the effect's clean-up sets",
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
        ...withEffects(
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
