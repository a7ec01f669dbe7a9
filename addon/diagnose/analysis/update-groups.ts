import { describeEvent } from '../../trace/describe';
import type { Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { spotInTest, type Advice } from '../advice/advice';
import { describeChange } from '../advice/change';
import { changesForUpdates } from '../advice/update-changes';
import { causeLine } from './cause-line';
import { inherit } from './chains';
import { isPlay, triggers, siteOf } from './triggers';
import { MAX_EVENTS, type Draft } from '../rule';
import { setOffBy } from './set-off-by';
import { lineOfUpdate } from './update-line';
import { groupBy, perTrace, type TraceIndex } from './trace-index';

/** The updates that one cause led to. */
export interface UpdateGroup {
  /** The first that the project's own code made or, failing that, the first. */
  lead: UpdateEvent;
  updates: UpdateEvent[];
  trigger: TraceEvent | undefined;
  /** The package, when nothing but its own components updated. */
  library: string | undefined;
}

/**
 * A library's component updated of its own accord, and not because the project's code told it to. In a test that is no
 * excuse, since React prints a warning that only the test can prevent.
 */
const isLibraryOwn = (index: TraceIndex, update: UpdateEvent): boolean =>
  update.package !== undefined && !index.host.reactWarns && !setOffBy(index, update);

/** For each event, the line of the nearest cause that has one. */
const causeSources = perTrace((index) =>
  inherit<Source>(index, (event, source) => ('source' in event && event.source) || source),
);

const placeOf = (update: UpdateEvent): string => `${update.component} ${update.state} ${siteOf(update)}`;

/**
 * Puts together the updates of one trigger, those that follow from them, and those of other runs of the same code.
 * `sharedCause` can name a cause that several triggers have in common.
 */
export function byTrigger(
  index: TraceIndex,
  updates: readonly UpdateEvent[],
  sharedCause: (trigger: TraceEvent | undefined) => string | undefined = () => undefined,
): UpdateGroup[] {
  if (updates.length === 0) return [];
  const triggerOf = triggers(index);
  const members = new Set<TraceEvent>(updates);
  const firsts = inherit<TraceEvent>(index, (event, first) =>
    isPlay(event) ? undefined : (first ?? (members.has(event) ? event : undefined)),
  );
  const firstOf = (update: UpdateEvent) => firsts.get(update) as UpdateEvent;
  const leadOf = (group: UpdateEvent[]) =>
    group.find((update) => !update.package) ?? group.find((update) => !isLibraryOwn(index, update)) ?? group[0]!;

  const runs = groupBy(updates, (update) => {
    const first = firstOf(update);
    const trigger = triggerOf(first);
    // Play as a whole is the trigger of all its own calls, so there each line is a cause of its own.
    return (
      sharedCause(trigger) ??
      (trigger && !isPlay(trigger) ? trigger : siteOf(first) + (first.source ? '' : first.component))
    );
  });
  const groups = groupBy(runs.values(), (run) => `${placeOf(leadOf(run))} ${siteOf(triggerOf(run[0]))}`);
  return [...groups.values()].map((group) => {
    const all = group.flat().sort((a, b) => a.id - b.id);
    const lead = leadOf(all);
    const library = isLibraryOwn(index, lead) ? lead.package : undefined;
    return { lead, updates: all, trigger: triggerOf(firstOf(lead)), library };
  });
}

/**
 * A finding on a group of updates. `when` ends the sentence that the lead update begins. `instead` is advice on the
 * project's set-up, where no change to the test would get at the cause.
 */
export function describeGroup(index: TraceIndex, group: UpdateGroup, when: string, instead?: Advice): Draft {
  const { lead, updates, trigger, library } = group;
  const advice = instead ?? describeChange(index.trace, changesForUpdates(index, updates.slice(0, MAX_EVENTS))[0]![0]!);
  // Some calls leave no line, as resolving a promise does not. The last line that the test had reached is the nearest.
  const fix = advice.spot?.source ? advice : { ...advice, spot: spotInTest(index, lead) };
  const what = describeEvent(lead).replace(/^root render$/, 'A root was rendered');
  const ignore = `ignore: ['${library}']`;
  const own = (lead.package && setOffBy(index, lead)?.source) || lineOfUpdate(index, lead);
  const source = own ?? (index.host.reactWarns ? (causeSources(index).get(lead) ?? fix.spot?.source) : undefined);
  const whose = library ? ` It is a component of ${library}, not of this project.` : '';
  return {
    message: `${what}${lead.package && !library ? ` in ${lead.package}` : ''} ${when}.${whose}`,
    events: [lead, trigger, ...updates],
    count: updates.length,
    cause: causeLine(index, index.causeOf(lead), source),
    fix: library ? { ...fix, otherwise: `leave it to the library with ${ignore}` } : fix,
    source,
    subject: lead,
    name: [lead.component, lead.state],
    library,
    isHarmless: updates.every(({ unchanged }) => unchanged),
  };
}
