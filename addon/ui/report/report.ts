import { groupBy } from '../../diagnose/analysis/trace-index';
import type { Story } from '../../trace/events';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import type { Edit } from '../CandidateEdit';
import type { Entry } from '../../store/baseline/tally';
import type { FileProblem } from '../../store/file-problems';
import type { Unread } from '../../store/find-results';

/** `todo` has error findings that its parameters only report. `unchecked` has `test: 'off'`, or was experimented on. */
export type Status = 'failed' | 'todo' | 'unobserved' | 'warned' | 'accepted' | 'unchecked' | 'clean';

/** The number under which the HTML file holds a trace. */
export type TraceSlot = number;

export interface ListedFinding extends Finding {
  /** `expected` by the story's parameters, `accepted` by the baseline, or `open`. */
  status: 'open' | 'expected' | 'accepted';
  edit?: Edit;
  /** The later story in whose trace this story's work showed. */
  seenIn?: { story: Story; slot: TraceSlot };
}

/** What the report says of one story. It holds no events, so thousands fit in memory. */
export interface Result extends Pick<Trace, 'story' | 'runner' | 'duration' | 'counts' | 'policy'> {
  /** Absent for a story that is blamed in another's trace and has none of its own. */
  slot?: TraceSlot;
  /** The browser, the project or the folder, when the story has several traces. */
  variant?: string;
  status: Status;
  /** It makes the command's exit code 1. */
  failing: boolean;
  /** What the story threw. */
  error?: string;
  explanation?: string;
  /** What the gate says apart from findings: what was not observed, wrong parameters, rules that did not fire. */
  remarks: string[];
  findings: ListedFinding[];
}

export interface Race {
  storyId: string;
  name: string;
  error: string;
  sentence?: string;
  schedule: string;
  advice?: string;
  /** A link for a story, and a command for a test. */
  replayUrl: string;
  passing?: TraceSlot;
  failing?: TraceSlot;
}

/** All that every form of the report is made from. Plain JSON. */
export interface Report {
  /** When the earliest of the runs began, in ISO 8601. */
  startedAt?: string;
  /** By name. */
  results: Result[];
  /** The test files that did not load, did not finish, or had an error outside their tests. */
  files: FileProblem[];
  /** A hunt's results were among the files. */
  hunted: boolean;
  races: Race[];
  /** Stories that failed in the hunt with no schedule. */
  broken: { storyId: string; error: string }[];
  /** Stories of which the hunt could say nothing. */
  unfinished: { storyId: string; reason: string }[];
  /** Entries of the baseline that no longer occur. */
  gone: Entry[];
  unread: Unread[];
  notes: string[];
}

/** One cause, as the first story that has it shows it. */
export interface Cause {
  result: Result;
  finding: ListedFinding;
  /** The other stories that have it. */
  others: Result[];
}

interface RuleGroup {
  rule: string;
  severity: Finding['severity'];
  items: Cause[];
}

/** All of a library's housekeeping is one cause. So is the same mistake, at the same line, in several stories. */
function causeKey({ library, rule, severity, key, source, message }: Finding, story: Story): string {
  // The key of a leak names the story that left it.
  const name = key?.replace(/ #\d+$/, '').replace(` ${story.id} `, ' ');
  return library ?? `${severity} ${rule} ${name ?? message} ${source?.line}`;
}

/** The causes of one status by rule: errors first, then the most frequent. */
export function byRule(results: readonly Result[], status: ListedFinding['status']): RuleGroup[] {
  const causes = new Map<string, Cause>();
  for (const result of results) {
    for (const finding of result.findings.filter((finding) => finding.status === status)) {
      // With no line to go by, two findings that read alike may have nothing to do with each other.
      const key = finding.source || finding.library ? causeKey(finding, result.story) : `${causes.size}`;
      const cause = causes.get(key);
      if (!cause) causes.set(key, { result, finding, others: [] });
      else if ((cause.others.at(-1) ?? cause.result) !== result) cause.others.push(result);
    }
  }
  const groups = groupBy(causes.values(), ({ finding }) => `${finding.severity} ${finding.rule}`);
  return [...groups.values()]
    .map((items) => ({
      rule: items[0].finding.rule,
      severity: items[0].finding.severity,
      items: items.sort((a, b) => b.others.length - a.others.length),
    }))
    .sort(
      (a, b) => a.severity.localeCompare(b.severity) || b.items.length - a.items.length || a.rule.localeCompare(b.rule),
    );
}

/** Whether there is more to say of a story than its findings. */
export const hasTrouble = ({ error, remarks }: Result): boolean => error !== undefined || remarks.length > 0;

/** 1 when something was found; else 2 when a result is missing, since the run then cannot be called clean. */
export function exitCode({ results, files, races, broken, unfinished, unread }: Report, allowTodo: boolean): number {
  const hasFailure = results.some(({ failing }) => failing) || files.some(({ hasFailed }) => hasFailed);
  if (hasFailure || races.length + broken.length > 0) return 1;
  const blind = !allowTodo && results.some(({ status }) => status === 'unobserved');
  return blind || files.length + unfinished.length > 0 || unread.some(({ foreign }) => !foreign) ? 2 : 0;
}
