import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { formatFinding, printable } from './format';

export interface Judgement {
  failed: boolean;
  /** Safe for a terminal. Empty when there is nothing to say. It leaves out `trace.explanation`. */
  message: string;
}

/** Why the findings may be incomplete. */
function blindSpots({ unobserved, status, cut, findings }: Trace): string[] {
  const spots = unobserved.map(({ reason, fix }) => `${reason} ${fix}`);
  if (status === 'running' || status === 'aborted') spots.push('The story did not run to its end.');
  // A loop is reason enough for a cut, and fails the story unless someone has chosen to allow it.
  if (cut && !findings.some(({ rule }) => rule === 'render-loop')) {
    spots.push(
      `The trace reached its event limit, so ${cut.toLocaleString('en-US')} later events were not checked. ` +
        "Render less in this story, or give it test: 'todo'.",
    );
  }
  return spots.map((spot) => `Could not observe: ${spot}`);
}

/**
 * Whether the findings fail the story, from the trace alone. Only `test: 'error'` can fail one. `isAccepted` tells
 * which findings a baseline holds: those neither fail the story nor are printed.
 */
export function judge(trace: Trace, isAccepted: (finding: Finding) => boolean = () => false): Judgement {
  const { test = 'todo', expect, mistakes = [] } = trace.policy ?? {};
  const problems = [...mistakes];
  if (test === 'off') return { failed: false, message: problems.map(printable).join('\n') };
  if (trace.experiment !== undefined) {
    const lines = [...problems, `Findings were not checked in this run: ${trace.experiment}`];
    return { failed: test === 'error' && problems.length > 0, message: lines.map(printable).join('\n') };
  }

  const spots = blindSpots(trace);
  problems.push(...spots);
  const open = trace.findings.filter((finding) => !expect?.includes(finding.rule) && !isAccepted(finding));
  const own = open.filter(({ blame }) => !blame);
  const inherited = open.filter(({ blame }) => blame);
  const failing = expect ? own : own.filter(({ severity }) => severity === 'error');

  if (expect && spots.length === 0) {
    const absent = expect.filter((rule) => !trace.findings.some((finding) => finding.rule === rule));
    const extra = [...new Set(own.map(({ rule }) => rule))];
    if (absent.length > 0) {
      problems.push(
        `Expected ${absent.join(', ')}, which did not fire. If the story is mended, take it out of expect.`,
      );
    }
    if (extra.length > 0) problems.push(`Did not expect ${extra.join(', ')}.`);
  }

  const failed = test === 'error' && problems.length + failing.length > 0;
  const parts = [...problems.map(printable), ...own.map(formatFinding)];
  if (inherited.length > 0) {
    parts.push("Not this story's fault, but an earlier story's work landed in it:", ...inherited.map(formatFinding));
  }
  if (parts.length === 0) return { failed, message: '' };
  const name = printable(`${trace.story.title} / ${trace.story.name}`);
  const heading = failed ? `Act Timeline failed ${name}` : `Act Timeline, on ${name} (reported only)`;
  return { failed, message: [heading, ...parts].join('\n\n') };
}
