import type { TraceEvent } from '../trace/events';
import type { Trace } from '../trace/trace';
import { isTyping } from './transitions';
import { isUserInput, isFailed, isLoadingUntil, isStuckLoading, type UiState } from './loading';
import { withText } from './naming';
import { BLANK, changeOf, shapesOnlyIn } from './screen';
import { commitGroupsOf, type CommitGroup } from './commit-groups';

const isOnlyTyping = ({ group: { causes }, shown }: UiState): boolean =>
  causes.size > 0 && [...causes].every(isTyping) && withText(shown).length === 0;

function uiStateOf(group: CommitGroup, before: UiState['before']): UiState {
  const screen = group.screens.at(-1)!;
  return { group, before, screen, shown: changeOf(before, screen).shown };
}

/**
 * One state for each commit group that a user would notice. The other groups are merged into the state before them.
 * `pending` is the work that never finished.
 */
export function uiStatesOf(trace: Trace, pending: TraceEvent[]): UiState[] {
  const groups = commitGroupsOf(trace);
  const uiStates: UiState[] = [];

  /** A change of shapes alone is a state if the user made it, or if a placeholder comes or goes with it. */
  function isListed(uiState: UiState, last: UiState, following: CommitGroup | undefined): boolean {
    const { group, before, screen, shown } = uiState;
    if (shown.length + changeOf(before, screen).hidden.length > 0) return true;
    const differs =
      shapesOnlyIn(before, screen).length > 0 || shapesOnlyIn(screen, before).some(({ key }) => group.shapes.has(key));
    if (!differs || [...group.causes].some(isUserInput)) return differs;
    if (!isFailed(last.group) && isLoadingUntil(last, uiState, uiStates.length === 1)) return true;
    return following
      ? isLoadingUntil(uiState, uiStateOf(following, screen), false)
      : isStuckLoading(trace, uiState, pending, false);
  }

  let carriedCauses: TraceEvent[] = [];
  for (const [index, group] of groups.entries()) {
    const last = uiStates.at(-1);
    const uiState = uiStateOf(group, last?.screen ?? BLANK);
    const keepsTyping = last && isOnlyTyping(uiState) && isOnlyTyping(last);
    if (!last || (!keepsTyping && isListed(uiState, last, groups[index + 1]))) {
      for (const cause of carriedCauses) group.causes.add(cause);
      carriedCauses = [];
      uiStates.push(uiState);
      continue;
    }
    if (keepsTyping) for (const cause of group.causes) last.group.causes.add(cause);
    else carriedCauses.push(...[...group.causes].filter((cause) => cause.kind === 'request' || isUserInput(cause)));
    last.group.screens.push(...group.screens);
    uiStates[uiStates.length - 1] = uiStateOf(last.group, last.before);
  }
  return uiStates;
}
