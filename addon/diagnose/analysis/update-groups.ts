import { describeEvent } from '../../trace/describe';
import type { Source, TraceEvent, UpdateEvent } from '../../trace/events';
import { locationInTest } from '../advice/advice';
import { describeChange } from '../advice/change';
import { mistakeBehind } from '../advice/mistake-behind';
import { changesForUpdates } from '../advice/update-changes';
import { causeLine } from './cause-line';
import { inherit } from './chains';
import { isTestCode, triggers, siteOf } from './triggers';
import { MAX_EVENTS, type Draft } from '../rule';
import { startedBy } from './started-by';
import { lineOfUpdate } from './update-line';
import { groupBy, perTrace, type TraceIndex } from './trace-index';

/** The updates that one cause led to. */
export interface UpdateGroup {
  /** The first update that the project's own code made, or else the first update of all. */
  mainUpdate: UpdateEvent;
  updates: UpdateEvent[];
  trigger: TraceEvent | undefined;
  /** The package, if only that package's own components updated. */
  library: string | undefined;
}

/**
 * Whether a library's component updated by itself, and not because of the project's code. Never true where React warns,
 * since only the test can prevent that warning.
 */
const isLibraryOwn = (index: TraceIndex, update: UpdateEvent): boolean =>
  update.package !== undefined && !index.host.reactWarns && !startedBy(index, update);

/** For each event, the source line of the nearest cause that has a source line. */
const causeSources = perTrace((index) =>
  inherit<Source>(index, (event, source) => ('source' in event && event.source) || source),
);

const placeOf = (update: UpdateEvent): string => `${update.component} ${update.state} ${siteOf(update)}`;

/**
 * Groups the updates from one trigger, the updates that they caused, and the updates from other executions of the same
 * code. `sharedCause` can name a cause that several triggers have in common.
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
    isTestCode(event) ? undefined : (first ?? (members.has(event) ? event : undefined)),
  );
  const firstOf = (update: UpdateEvent) => firsts.get(update) as UpdateEvent;
  const mainUpdateOf = (group: UpdateEvent[]) =>
    group.find((update) => !update.package) ?? group.find((update) => !isLibraryOwn(index, update)) ?? group[0]!;

  const runs = groupBy(updates, (update) => {
    const first = firstOf(update);
    const trigger = triggerOf(first);
    // The play function is the trigger of all its own calls, so for those we treat each line as a separate cause.
    return (
      sharedCause(trigger) ??
      (trigger && !isTestCode(trigger) ? trigger : siteOf(first) + (first.source ? '' : first.component))
    );
  });
  const groups = groupBy(runs.values(), (run) => `${placeOf(mainUpdateOf(run))} ${siteOf(triggerOf(run[0]))}`);
  return [...groups.values()].map((group) => {
    const all = group.flat().sort((a, b) => a.id - b.id);
    const mainUpdate = mainUpdateOf(all);
    const library = isLibraryOwn(index, mainUpdate) ? mainUpdate.package : undefined;
    return { mainUpdate, updates: all, trigger: triggerOf(firstOf(mainUpdate)), library };
  });
}

/** A finding for a group of updates. `when` completes the sentence that describes the main update. */
export function describeGroup(index: TraceIndex, group: UpdateGroup, when: string): Draft {
  const { mainUpdate, updates, trigger, library } = group;
  const mistake = mistakeBehind(index, mainUpdate);
  const advice =
    mistake?.advice ?? describeChange(index.trace, changesForUpdates(index, updates.slice(0, MAX_EVENTS))[0]![0]!);
  // Some calls, such as resolving a promise, leave no source line. We then use the last line that the test reached.
  const hasPlace = advice.location?.source ?? (mistake?.isInSetUp && !index.host.bringsTestingLibrary);
  const fix = hasPlace ? advice : { ...advice, location: locationInTest(index, mainUpdate) };
  const what = describeEvent(mainUpdate)
    .replace(/^root render$/, 'A root was rendered')
    .replace(/^Anonymous /, 'A component without a name ');
  const ignore = `ignore: ['${library}']`;
  const own = (mainUpdate.package && startedBy(index, mainUpdate)?.source) || lineOfUpdate(index, mainUpdate);
  const source =
    own ?? (index.host.reactWarns ? (causeSources(index).get(mainUpdate) ?? fix.location?.source) : undefined);
  const whose = library ? ` It is a component of ${library}, not of this project.` : '';
  return {
    message: `${what}${mainUpdate.package && !library ? ` in ${mainUpdate.package}` : ''} ${when}.${whose}${mistake?.reason ? ` ${mistake.reason}` : ''}`,
    events: [mainUpdate, trigger, ...updates],
    count: updates.length,
    cause: causeLine(index, index.causeOf(mainUpdate), source),
    fix: library ? { ...fix, otherwise: `leave it to the library with ${ignore}` } : fix,
    source,
    subject: mainUpdate,
    name: [mainUpdate.component, mainUpdate.state],
    library,
    isHarmless: updates.every(({ unchanged }) => unchanged),
  };
}
