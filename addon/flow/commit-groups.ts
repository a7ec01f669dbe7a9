import { groupBy } from '../diagnose/analysis/trace-index';
import type { TraceEvent } from '../trace/events';
import { causeOf, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, isTransition, isTyping } from './transitions';
import { BLANK, changeOf, screensOf, shapesOnlyIn, type Change, type Screen } from './screen';
import { elementKey, without, type VisibleElement } from './visible-elements';

/** Consecutive commits with nothing for the user to wait for in between. */
export interface CommitGroup {
  screens: Screen[];
  causes: Set<TraceEvent>;
  /** The keys of the shapes that it added, except for decorative ones. */
  shapes: Set<string>;
  /** One of its commits showed an error that had been thrown or stored. */
  hasError: boolean;
  /** It began when a Suspense resource resolved. */
  resumed: boolean;
}

/** What led to one commit. */
interface Origin {
  causes: Set<TraceEvent>;
  /** Frames, animations and the timers that end them. */
  motion: Set<TraceEvent>;
  /** The events at which its cause chains reached an earlier group. */
  reached: Set<TraceEvent>;
  /** Only an animation, focus or the first half of a click caused it, as with a ripple effect or a focus ring. */
  isDecorative: boolean;
}

/** The delays at which a library's timer is assumed to be ending a CSS transition. */
const CSS_TRANSITION_MS = { shortest: 30, longest: 1000 };
/** In a loop a cause chain can be as long as the trace, and one is walked for every commit. */
const MAX_CHAIN_LENGTH = 200;
const INCIDENTAL_EVENT = /^(pointer|mouse|touch|key|focus|blur|drag|scroll|transition|animation)/;

function isMotion(trace: Trace, event: TraceEvent, showsNewContent: boolean): boolean {
  if (event.kind === 'task') return event.type === 'animation' || event.type === 'observer';
  if (event.kind === 'input')
    return (
      !event.person &&
      isTransition(trace, event) &&
      (INCIDENTAL_EVENT.test(event.type) || event.type.endsWith('Observer'))
    );
  if (event.kind !== 'timer') return false;
  if (event.type !== 'timeout') return event.type === 'frame';
  // jsdom draws no frames, so there the only sign of a CSS transition is a library's timer that adds no content.
  const isLibraryTimer =
    event.package !== undefined &&
    event.delay >= CSS_TRANSITION_MS.shortest &&
    event.delay <= CSS_TRANSITION_MS.longest &&
    !showsNewContent;
  return !event.promise && (event.transition === true || isLibraryTimer);
}

/** Follows each update's causes back to an earlier group, or to the user action that started it. */
function originOf(
  trace: Trace,
  starts: TraceEvent[],
  groupByEvent: Map<TraceEvent, CommitGroup>,
  showsNewContent: boolean,
): Origin {
  const origin: Origin = { causes: new Set(), motion: new Set(), reached: new Set(), isDecorative: true };
  const walked = new Set<TraceEvent>();
  for (const start of starts) {
    let isDecorative: boolean | undefined;
    let link = causeOf(trace, start);
    if (link && walked.has(link)) continue;
    if (link) walked.add(link);
    for (let remaining = MAX_CHAIN_LENGTH; link && remaining > 0; link = causeOf(trace, link), remaining--) {
      const moves = isMotion(trace, link, showsNewContent);
      if (moves || link.kind === 'input' || isTransition(trace, link))
        isDecorative ??= moves || (link.kind === 'input' && INCIDENTAL_EVENT.test(link.type));
      if (groupByEvent.has(link) || (link.kind === 'phase' && link.name === 'rendering')) {
        origin.reached.add(link);
        break;
      }
      if (moves) origin.motion.add(link);
      else if (isTransition(trace, link)) origin.causes.add(link);
      if (isAction(link)) break;
    }
    origin.isDecorative &&= isDecorative ?? false;
  }
  return origin;
}

const isNewContent = ({ flag, value }: VisibleElement): boolean => !flag && value === undefined;

/** Whether an animation's change to the screen completes what `own` began, rather than undoing or replacing it. */
function completes({ shown, hidden }: Change, own: VisibleElement[]): boolean {
  const older = without(hidden, own, elementKey);
  return hidden.length === older.length || (older.length > 0 && !shown.some(isNewContent));
}

/**
 * Adds events that contributed to a state without being its direct cause: the other requests of a `Promise.all`, or the
 * fields that were filled in before a click.
 */
function addContributingCauses(trace: Trace, groups: CommitGroup[]): void {
  const groupByEvent = new Set(groups.flatMap(({ causes }) => [...causes]));
  const unassigned = new Set(
    trace.events.filter((event) => (isAction(event) || event.kind === 'request') && !groupByEvent.has(event)),
  );
  groups.forEach(({ causes }, index) => {
    const since = groups[index - 1]?.screens[0]!.commit.id ?? -1;
    const contributesTo = (event: TraceEvent, cause: TraceEvent) =>
      event.kind === 'request' && cause.kind === 'request'
        ? event.cause !== undefined &&
          event.cause === cause.cause &&
          event.outcome === 'answered' &&
          event.end! <= (cause.end ?? -1)
        : isAction(event) && isAction(cause) && event.id > since && event.id < cause.id;
    const own = [...causes];
    for (const event of unassigned) {
      if (!own.some((cause) => contributesTo(event, cause))) continue;
      causes.add(event);
      unassigned.delete(event);
    }
  });
}

/** Groups a run's screens by their causes. A purely decorative change stays in the current group. */
export function commitGroupsOf(trace: Trace): CommitGroup[] {
  const updatesOf = groupBy(eventsOf(trace, 'update'), ({ commit }) => commit);
  const thrown = eventsOf(trace, 'error').filter(({ type }) => type === 'caught' || type === 'uncaught');
  const groups: CommitGroup[] = [];
  const groupByEvent = new Map<TraceEvent, CommitGroup>();

  for (const screen of screensOf(trace)) {
    const { commit } = screen;
    const current = groups.at(-1);
    const before = current?.screens.at(-1) ?? BLANK;
    const change = changeOf(before, screen);
    const updates = updatesOf.get(commit.id) ?? [];
    const { causes, motion, reached, isDecorative } = originOf(
      trace,
      updates.length ? updates : [commit],
      groupByEvent,
      change.shown.some(isNewContent),
    );
    const shapes = isDecorative ? [] : shapesOnlyIn(screen, before);
    // An uncontrolled field's value only reaches a snapshot with the next commit, which may be unrelated.
    const counts = ({ value, flag }: VisibleElement): boolean =>
      value === undefined || flag !== undefined || [...causes, ...reached].some(isTyping);
    const isSeen =
      [...change.shown, ...change.hidden].some(counts) ||
      shapes.length > 0 ||
      (!isDecorative && shapesOnlyIn(before, screen).length > 0);
    if (current && !isSeen) {
      current.screens.push(screen);
      continue;
    }

    const follows = [...reached].some((link) => (groupByEvent.get(link) ?? groups[0]) === current);
    const resumed = updates.some(({ type }) => type === 'suspense');
    const continues = (): boolean => {
      if (!current || causes.size > 0) return false;
      if (motion.size === 0) return follows && !resumed;
      if (!follows) return !change.shown.some(isNewContent);
      const own = changeOf(groups.at(-2)?.screens.at(-1) ?? BLANK, before).shown;
      return (
        completes(change, own) ||
        ([...current.causes].some((cause) => isMotion(trace, cause, true)) && change.shown.length > 0)
      );
    };
    const group: CommitGroup = continues()
      ? current!
      : { screens: [], causes: new Set(), shapes: new Set(), hasError: false, resumed };
    if (group !== current) {
      groups.push(group);
      // A second effect of an earlier cause, such as the next key of one `userEvent.type`, names that cause again.
      const fallback = motion.size > 0 ? [[...motion].at(-1)!] : reached;
      for (const cause of causes.size > 0 ? causes : fallback) group.causes.add(cause);
    }
    group.screens.push(screen);
    for (const { key } of shapes) group.shapes.add(key);
    const since = updates[0]?.id ?? commit.id;
    group.hasError ||=
      updates.some(({ holdsError }) => holdsError) ||
      thrown.some(({ id, cause }) => cause === commit.id || (id > since && id < commit.id));
    for (const event of [commit, ...causes, ...motion]) groupByEvent.set(event, group);
  }
  addContributingCauses(trace, groups);
  return groups;
}
