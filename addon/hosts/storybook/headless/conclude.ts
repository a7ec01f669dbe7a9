import { relative } from 'node:path';
import { formatExplanation, printable } from '../../../diagnose/format';
import { judge } from '../../../diagnose/gate';
import type { Trace } from '../../../trace/trace';
import { acceptedBy, goneLines } from '../../../store/baseline/entries';
import { KnownSecrets } from '../../../store/secrets/known-secrets';
import { isQuiet } from '../../../store/quiet';
import { isFirstInRun } from '../../../store/once-a-run';
import type { Run, Visit } from '../../../store/stored-trace';
import { writeTrace } from '../../../store/write-trace';
import type { Settings } from './read-options';

export interface Conclusion {
  /** Whether the findings fail the story. */
  failed: boolean;
  /** The text for the terminal. Empty when there is nothing to report. */
  message: string;
}

/** Stores a story's trace and judges it. Knows nothing of the test framework, and does not throw. */
export function conclude(given: Trace, { directory, baseline }: Settings, run: Run, seen: Visit): Conclusion {
  // The build may have inlined an environment variable in the page.
  const [trace, visit] = new KnownSecrets().mask([given, seen] as const);
  const { story, explanation, buildNote, findings, status, policy } = trace;
  const entries = baseline?.get(story.id);
  const isAccepted = acceptedBy(baseline, story.id);
  // A library's background work is reported once for the suite, except under `expect`, where it can fail a story.
  const mayBeRepeated =
    policy?.expect || policy?.test === 'off' ? [] : findings.filter((one) => one.library && !isAccepted(one));
  const repeated = mayBeRepeated.filter(({ library }) => !isFirstInRun(directory, run, library!));
  const { failed, message } = judge(trace, (finding) => isAccepted(finding) || repeated.includes(finding));
  const threw = visit.failure !== undefined || status === 'failed';
  const parts = [
    threw && explanation && `Act Timeline: ${formatExplanation(explanation)}`,
    threw && buildNote && printable(`Act Timeline: ${buildNote}`),
    message,
    ...goneLines(trace, baseline),
  ].filter(Boolean);
  try {
    const file = writeTrace(directory, trace, run, { ...visit, accepted: entries && [...entries] });
    const worthOpening = trace.events.length > 0 && (threw || (message !== '' && findings.length > 0));
    if (worthOpening) parts.push(printable(`Trace: ${relative(process.cwd(), file)}`));
  } catch (error) {
    parts.push(printable(`Act Timeline could not write the trace of ${story.id}: ${(error as Error).message}`));
  }
  return { failed, message: isQuiet() && !failed ? '' : parts.join('\n\n') };
}
