import type { EventOf, TraceEvent } from '../../trace/events';
import { causeOf, eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { describeLead, isAction, leadOf, type Lead } from './leads';
import { nameState, type Naming } from './naming';
import { changeOf, type Change } from './screen';

type Commit = EventOf<'commit'>;

/** Something that the user sees for a while. */
export interface State extends Naming, Change {
  /** What led here from the state before, in order. */
  leads: Lead[];
  /** The events behind the leads. */
  causes: TraceEvent[];
  /** The commit that began it, and the one that completed it. */
  first: Commit;
  last: Commit;
}

/** Commits that follow each other with nothing for the user to wait for in between. */
interface Stretch {
  commits: Commit[];
  causes: Set<TraceEvent>;
}

const isFrame = (event: TraceEvent) => event.kind === 'timer' && event.type === 'frame';

function stretchesOf(trace: Trace): Stretch[] {
  const changed = new Set(trace.snapshots?.frames.map(({ commit }) => commit));
  const updatesOf = new Map<number | undefined, TraceEvent[]>();
  for (const update of eventsOf(trace, 'update')) {
    if (!updatesOf.get(update.commit)?.push(update)) updatesOf.set(update.commit, [update]);
  }

  const stretches: Stretch[] = [];
  const told = new Map<TraceEvent, Stretch>();
  for (const commit of eventsOf(trace, 'commit')) {
    const current = stretches.at(-1);
    if (current && !commit.shown?.length && !commit.hidden?.length && !changed.has(commit.id)) continue;

    // Follow each update back to something that the flow has told already, or to the action that began it.
    const causes = new Set<TraceEvent>();
    const reached = new Set<TraceEvent>();
    for (const start of updatesOf.get(commit.id) ?? [commit]) {
      for (let link = causeOf(trace, start); link; link = causeOf(trace, link)) {
        if (told.has(link) || (link.kind === 'phase' && link.name === 'rendering')) {
          reached.add(link);
          break;
        }
        if (isAction(link) || leadOf(trace, link)) causes.add(link);
        if (isAction(link)) break;
      }
    }

    const resumed = updatesOf.get(commit.id)?.some((update) => update.kind === 'update' && update.type === 'suspense');
    const follows = [...reached].some((link) => (told.get(link) ?? stretches[0]) === current);
    const animates = current && [...current.causes].some(isFrame) && [...causes].every(isFrame);
    const continues = current && follows && (causes.size === 0 ? !resumed : animates);
    const stretch = continues ? current : { commits: [], causes: new Set<TraceEvent>() };
    if (!continues) stretches.push(stretch);
    // A second effect of an earlier cause, such as the next key of one `userEvent.type`, names that cause again.
    if (!continues && causes.size === 0) for (const link of reached) causes.add(link);

    stretch.commits.push(commit);
    for (const cause of causes) stretch.causes.add(cause);
    for (const event of [commit, ...causes]) told.set(event, stretch);
  }
  return stretches;
}

/** Adds what had a part in a state without being its last cause: the rest of a `Promise.all`, fields filled before a click. */
function addCompanions(trace: Trace, stretches: Stretch[]): void {
  const told = new Set(stretches.flatMap(({ causes }) => [...causes]));
  const untold = new Set(
    trace.events.filter((event) => (isAction(event) || event.kind === 'request') && !told.has(event)),
  );
  stretches.forEach(({ causes }, index) => {
    const since = stretches[index - 1]?.commits[0]!.id ?? -1;
    const accompanies = (event: TraceEvent, cause: TraceEvent) =>
      event.kind === 'request' && cause.kind === 'request'
        ? event.cause !== undefined &&
          event.cause === cause.cause &&
          event.outcome === 'answered' &&
          event.end! <= (cause.end ?? -1)
        : isAction(event) && isAction(cause) && event.id > since && event.id < cause.id;
    for (const event of untold) {
      if (![...causes].some((cause) => accompanies(event, cause))) continue;
      causes.add(event);
      untold.delete(event);
    }
  });
}

function leadsOf(trace: Trace, { causes }: Stretch): Lead[] {
  const leads = [...causes].sort((a, b) => a.id - b.id).flatMap((cause) => leadOf(trace, cause) ?? []);
  return leads.filter(
    (lead, index) => lead.kind !== 'time' || !index || describeLead(leads[index - 1]!) !== lead.label,
  );
}

const isTyping = (leads: Lead[]) => leads.length > 0 && leads.every(({ label }) => label.startsWith('type '));

/** The distinct states of one run, in order. */
export function statesOf(trace: Trace): State[] {
  const stretches = stretchesOf(trace);
  addCompanions(trace, stretches);

  const states: State[] = [];
  for (const stretch of stretches) {
    const { shown, hidden } = changeOf(trace, stretch.commits);
    const leads = leadsOf(trace, stretch);
    const last = stretch.commits.at(-1)!;
    const before = states.at(-1);
    const naming = nameState(shown, hidden, leads);

    if (!naming && before && isTyping(leads) && isTyping(before.leads)) {
      before.leads.push(...leads);
      before.causes.push(...stretch.causes);
      before.last = last;
      continue;
    }
    const unnamed: Naming = isTyping(leads)
      ? { name: 'Filled in', tone: 'plain' }
      : { name: before ? 'Changed' : 'Start', tone: 'plain' };
    states.push({
      ...(naming ?? unnamed),
      leads,
      causes: [...stretch.causes],
      shown,
      hidden,
      first: stretch.commits[0]!,
      last,
    });
  }
  return states;
}
