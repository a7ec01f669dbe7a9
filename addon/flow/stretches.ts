import { groupBy } from '../diagnose/analysis/trace-index';
import type { TraceEvent } from '../trace/events';
import { causeOf, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, isLead, isTyping } from './leads';
import { BLANK, changeOf, screensOf, shapesOnlyIn, type Change, type Screen } from './screen';
import { sightKey, without, type Sight } from './sights';

/** Screens that follow each other with nothing for the user to wait for in between. */
export interface Stretch {
  screens: Screen[];
  causes: Set<TraceEvent>;
  /** The keys of the shapes that it brought, but for those that only decorate. */
  shapes: Set<string>;
  /** One of its commits showed an error that had been thrown or stored. */
  hasError: boolean;
  /** It began as a Suspense resource came. */
  resumed: boolean;
}

/** What led to one commit. */
interface Origin {
  causes: Set<TraceEvent>;
  /** Frames, animations and the timers that end them. */
  motion: Set<TraceEvent>;
  /** Where its chains met what the flow has told already. */
  reached: Set<TraceEvent>;
  /** Nothing but motion, focus or the first half of a click led to it: what gives a ripple or a ring. */
  decorates: boolean;
}

const TRANSITION = { shortest: 30, longest: 1000 };
const LONGEST_CHAIN = 200;
const IN_PASSING = /^(pointer|mouse|touch|key|focus|blur|drag|scroll|transition|animation)/;

function isMotion(trace: Trace, event: TraceEvent, showsNews: boolean): boolean {
  if (event.kind === 'task') return event.type === 'animation' || event.type === 'observer';
  if (event.kind === 'input')
    return !event.person && isLead(trace, event) && (IN_PASSING.test(event.type) || event.type.endsWith('Observer'));
  if (event.kind !== 'timer') return false;
  if (event.type !== 'timeout') return event.type === 'frame';
  // With no frame drawn, as in jsdom, a transition is known only as a library's timer that brings nothing new.
  const isLibrarys =
    event.package !== undefined &&
    event.delay >= TRANSITION.shortest &&
    event.delay <= TRANSITION.longest &&
    !showsNews;
  return !event.promise && (event.transition === true || isLibrarys);
}

/** Follows each update back to something that the flow has told already, or to the action that began it. */
function originOf(trace: Trace, starts: TraceEvent[], told: Map<TraceEvent, Stretch>, showsNews: boolean): Origin {
  const origin: Origin = { causes: new Set(), motion: new Set(), reached: new Set(), decorates: true };
  const walked = new Set<TraceEvent>();
  for (const start of starts) {
    let decorates: boolean | undefined;
    let link = causeOf(trace, start);
    if (link && walked.has(link)) continue;
    if (link) walked.add(link);
    for (let room = LONGEST_CHAIN; link && room > 0; link = causeOf(trace, link), room--) {
      const moves = isMotion(trace, link, showsNews);
      if (moves || link.kind === 'input' || isLead(trace, link))
        decorates ??= moves || (link.kind === 'input' && IN_PASSING.test(link.type));
      if (told.has(link) || (link.kind === 'phase' && link.name === 'rendering')) {
        origin.reached.add(link);
        break;
      }
      if (moves) origin.motion.add(link);
      else if (isLead(trace, link)) origin.causes.add(link);
      if (isAction(link)) break;
    }
    origin.decorates &&= decorates ?? false;
  }
  return origin;
}

const isNews = ({ flag, value }: Sight): boolean => !flag && value === undefined;

/** Whether what a transition does to the screen completes what `own` began, and does not undo or replace it. */
function completes({ shown, hidden }: Change, own: Sight[]): boolean {
  const older = without(hidden, own, sightKey);
  return hidden.length === older.length || (older.length > 0 && !shown.some(isNews));
}

/** Adds what had a part in a state without being its last cause: the rest of a `Promise.all`, fields filled before a click. */
function addCompanions(trace: Trace, stretches: Stretch[]): void {
  const told = new Set(stretches.flatMap(({ causes }) => [...causes]));
  const untold = new Set(
    trace.events.filter((event) => (isAction(event) || event.kind === 'request') && !told.has(event)),
  );
  stretches.forEach(({ causes }, index) => {
    const since = stretches[index - 1]?.screens[0]!.commit.id ?? -1;
    const accompanies = (event: TraceEvent, cause: TraceEvent) =>
      event.kind === 'request' && cause.kind === 'request'
        ? event.cause !== undefined &&
          event.cause === cause.cause &&
          event.outcome === 'answered' &&
          event.end! <= (cause.end ?? -1)
        : isAction(event) && isAction(cause) && event.id > since && event.id < cause.id;
    const own = [...causes];
    for (const event of untold) {
      if (!own.some((cause) => accompanies(event, cause))) continue;
      causes.add(event);
      untold.delete(event);
    }
  });
}

/** Groups a run's screens. One that only decorates stays with the stretch that it is part of. */
export function stretchesOf(trace: Trace): Stretch[] {
  const updatesOf = groupBy(eventsOf(trace, 'update'), ({ commit }) => commit);
  const thrown = eventsOf(trace, 'error').filter(({ type }) => type === 'caught' || type === 'uncaught');
  const stretches: Stretch[] = [];
  const told = new Map<TraceEvent, Stretch>();

  for (const screen of screensOf(trace)) {
    const { commit } = screen;
    const current = stretches.at(-1);
    const before = current?.screens.at(-1) ?? BLANK;
    const change = changeOf(before, screen);
    const updates = updatesOf.get(commit.id) ?? [];
    const { causes, motion, reached, decorates } = originOf(
      trace,
      updates.length ? updates : [commit],
      told,
      change.shown.some(isNews),
    );
    const shapes = decorates ? [] : shapesOnlyIn(screen, before);
    // A field that React does not control shows what was typed only with the next commit.
    const counts = ({ value, flag }: Sight): boolean =>
      value === undefined || flag !== undefined || [...causes, ...reached].some(isTyping);
    const isSeen =
      [...change.shown, ...change.hidden].some(counts) ||
      shapes.length > 0 ||
      (!decorates && shapesOnlyIn(before, screen).length > 0);
    if (current && !isSeen) {
      current.screens.push(screen);
      continue;
    }

    const follows = [...reached].some((link) => (told.get(link) ?? stretches[0]) === current);
    const resumed = updates.some(({ type }) => type === 'suspense');
    const continues = (): boolean => {
      if (!current || causes.size > 0) return false;
      if (motion.size === 0) return follows && !resumed;
      if (!follows) return !change.shown.some(isNews);
      const own = changeOf(stretches.at(-2)?.screens.at(-1) ?? BLANK, before).shown;
      return (
        completes(change, own) ||
        ([...current.causes].some((cause) => isMotion(trace, cause, true)) && change.shown.length > 0)
      );
    };
    const stretch: Stretch = continues()
      ? current!
      : { screens: [], causes: new Set(), shapes: new Set(), hasError: false, resumed };
    if (stretch !== current) {
      stretches.push(stretch);
      // A second effect of an earlier cause, such as the next key of one `userEvent.type`, names that cause again.
      const fallback = motion.size > 0 ? [[...motion].at(-1)!] : reached;
      for (const cause of causes.size > 0 ? causes : fallback) stretch.causes.add(cause);
    }
    stretch.screens.push(screen);
    for (const { key } of shapes) stretch.shapes.add(key);
    const since = updates[0]?.id ?? commit.id;
    stretch.hasError ||=
      updates.some(({ holdsError }) => holdsError) ||
      thrown.some(({ id, cause }) => cause === commit.id || (id > since && id < commit.id));
    for (const event of [commit, ...causes, ...motion]) told.set(event, stretch);
  }
  addCompanions(trace, stretches);
  return stretches;
}
