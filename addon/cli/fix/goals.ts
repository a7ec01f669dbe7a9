import { candidatesFor, candidatesForFailure, COMPONENT_BUG, COMPONENT_RULES } from '../../fix/candidates';
import type { OpenFile } from '../../fix/place';
import type { Goal } from '../../fix/proof';
import type { Trace } from '../../trace/trace';
import type { HuntFile } from '../../store/hunt-file';

function goalsOfTest(trace: Trace, race: HuntFile['races'][number] | undefined, open: OpenFile): Goal[] {
  const { findings, policy, explanation, status } = trace;
  if (policy?.test === 'off') return [];
  const goals: Goal[] = findings
    .filter(({ rule }) => !policy?.expect?.includes(rule))
    .map((finding) => ({ trace, finding, candidates: candidatesFor(trace, finding, open) }));
  // An explanation has events besides the failed step only when work was still pending, so a wait may help.
  if (status === 'failed' && explanation && explanation.events.length > 1) {
    const candidates = candidatesForFailure(trace, open);
    if (candidates.length > 0) return [{ trace, candidates }, ...goals.map((goal) => ({ ...goal, candidates: [] }))];
  }
  if (!race?.failing) return goals;
  const { failing, passing, schedule } = race;
  const exposed =
    failing.status === 'failed' ? undefined : failing.findings.find(({ rule }) => race.error.startsWith(rule));
  const isComponentBug = failing.findings.some(({ rule, blame }) => COMPONENT_RULES.includes(rule) && !blame);
  const candidates = isComponentBug
    ? []
    : exposed
      ? candidatesFor(failing, exposed, open)
      : candidatesForFailure(failing, open, passing);
  const whyRejected = isComponentBug ? COMPONENT_BUG : undefined;
  return [{ trace, schedule, candidates, whyRejected }, ...goals];
}

/** What there is to repair in these runs, and among the races of an earlier hunt. */
export const goalsOf = (traces: Iterable<Trace>, races: HuntFile['races'], open: OpenFile): Goal[] =>
  [...traces].flatMap((trace) =>
    goalsOfTest(
      trace,
      races.find(({ storyId }) => storyId === trace.story.id),
      open,
    ),
  );
