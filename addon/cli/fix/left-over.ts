import { formatFinding, printable } from '../../diagnose/format';
import { COMPONENT_BUG, COMPONENT_RULES } from '../../fix/candidates';
import type { Goal } from '../../fix/proof';
import { describeUntrusted } from '../../trace/describe';
import type { Trace } from '../../trace/trace';
import type { HuntFile } from '../../store/hunt-file';
import { errorLines } from '../../ui/report/error-lines';
import { errorOf } from '../report/summarize';
import { storyName } from '../../ui/report/wording';
import type { PlainRun } from './test-runs';

/** What remains after the edits that worked. */
interface LeftOver {
  goals: Goal[];
  /** Safe for a terminal. */
  paragraphs: string[];
  /** A test, a file or the command fails. */
  hasFailure: boolean;
  /** Something did not run, or could not be observed. */
  isPartial: boolean;
}

/** Leaves room for the 12 last lines of a command's output under their heading, and cuts a long diff or stack. */
const ERROR_LINES = 14;
const NO_KNOWN_EDIT = 'there is no known edit for this case';

const describeFailure = (name: string, text: string): string =>
  [`${printable(name)}:`, ...errorLines(text, ERROR_LINES).map((line) => `  ${line}`), ''].join('\n');

function describeGoal({ trace, finding, whyRejected, schedule }: Goal, races: HuntFile['races']): string {
  const race = races.find(({ storyId }) => storyId === trace.story.id);
  const what = finding
    ? formatFinding(finding)
    : schedule
      ? [race?.sentence ?? schedule, `  fix    ${race?.advice ?? ''}`].map(printable).join('\n')
      : printable(trace.explanation?.message ?? 'It fails.');
  const problem = finding ? `${finding.rule} finding` : schedule ? 'race' : 'failure';
  const why = COMPONENT_RULES.includes(finding?.rule ?? '') ? COMPONENT_BUG : (whyRejected ?? NO_KNOWN_EDIT);
  const advice = finding ? finding.fix : schedule && race?.advice;
  // Where an edit was rejected, the advice may be that very edit.
  const byHand = why === NO_KNOWN_EDIT && advice ? ' Apply the advice below by hand.' : '';
  const heading = `Not fixed: the ${problem} in ${storyName(trace.story)}. No automatic fix applies, because ${why}.`;
  return `${printable(heading)}${byHand}\n${what}\n`;
}

export function leftOver(all: readonly Goal[], { traces, problems }: PlainRun, races: HuntFile['races']): LeftOver {
  const goals = all.filter((goal) => !goal.repair && !goal.isGone);
  const isRepaired = (trace: Trace): boolean => all.some((goal) => goal.repair && goal.trace === trace);
  const failing = [...traces.values()].filter((trace) => trace.status === 'failed' && !isRepaired(trace));
  const blindSpots = [...traces.values()].flatMap(({ unobserved }) => unobserved.slice(0, 1));
  const notes = new Set([
    ...goals.flatMap(({ trace }) => trace.untrustedLines ?? []).map(describeUntrusted),
    ...blindSpots.map(({ reason, fix }) => `Could not observe: ${reason} ${fix}`),
  ]);
  return {
    goals,
    paragraphs: [
      ...goals.map((goal) => describeGoal(goal, races)),
      ...failing.map((trace) =>
        describeFailure(`${storyName(trace.story)} already fails without any edit`, errorOf(trace)!),
      ),
      ...problems.map(({ name, text }) => describeFailure(name, text)),
      ...[...notes].map(printable),
    ],
    hasFailure: failing.length > 0 || problems.some(({ hasFailed }) => hasFailed),
    isPartial: blindSpots.length + problems.length > 0,
  };
}
