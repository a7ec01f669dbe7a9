// Decides which findings, in any number of tests, are one thing to fix.
import type { Finding } from '../trace/finding';
import { callChain } from '../trace/code';
import type { TraceEvent } from '../trace/events';
import { hostOf } from '../trace/host';
import { causeChain, eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { lineOfAdvice } from './advice/advice';
import { MAX_CHAIN } from './analysis/chains';
import { groupBy } from './analysis/trace-index';

/** A finding with what its trace knows about its cause. */
export interface TracedFinding extends Finding {
  /** Equal for findings that have one cause. */
  causeId: string;
  component?: string;
  /** Equal for the findings of one test that one edit removes. */
  editId?: string;
  /** The line of the test's own file that it had reached. */
  testLine?: number;
  /** How many of React's act warnings it stands for. */
  warnings: number;
}

export const isAboutUpdates = ({ rule }: Finding): boolean => rule === 'late-update' || rule === 'unguarded-update';

/** The findings that the test has not switched off or said that it expects. */
export const openFindings = ({ findings, policy }: Trace): Finding[] =>
  policy?.test === 'off' ? [] : findings.filter(({ rule }) => !policy?.expect?.includes(rule));

function testLineOf({ story, events }: Trace, own: TraceEvent[]): number | undefined {
  const lineOf = (event: TraceEvent): number | undefined =>
    callChain('source' in event ? event : undefined).find(({ file }) => file === story.title)?.line;
  const before = events.findLast((event) => event.kind === 'step' && event.id < (own[0]?.id ?? 0) && lineOf(event));
  return [...own, ...(before ? [before] : [])].map(lineOf).find(Boolean);
}

export function traced(trace: Trace, finding: Finding): TracedFinding {
  const { library, rule, key, source, message, events, fix, blame = trace.story } = finding;
  const all = events.flatMap((id) => eventById(trace, id) ?? []);
  const component = all.flatMap((event) => ('component' in event && event.component) || [])[0];
  const [main] = all;
  // What a library's component does is one cause, wherever the project uses that component.
  const behaviour = isAboutUpdates(finding) && main?.kind === 'update' && main.package;
  // A leak's key contains the id of the test that leaked.
  const name = key?.replace(/ #\d+$/, '').replace(` ${blame.id} `, ' ') ?? `${rule} ${message}`;
  const place = source ? `${source.file}:${source.line}` : blame.title;
  const causeId = library ?? (behaviour ? `${rule} ${behaviour} ${component} ${main.state}` : `${name} ${place}`);
  const isUpdate = isAboutUpdates(finding) && main !== undefined;
  const action = isUpdate ? causeChain(trace, main, MAX_CHAIN).findLast(({ kind }) => kind === 'step') : undefined;
  const editId =
    behaviour && action ? `${behaviour} ${action.id}` : isUpdate && lineOfAdvice(fix ?? '') ? fix : undefined;
  const warnings = isUpdate && hostOf(trace).reactWarns && !trace.reactWasSilent ? (finding.count ?? 1) : 0;
  return { ...finding, causeId, component, editId, testLine: testLineOf(trace, all), warnings };
}

/** A finding in one test. */
export interface Occurrence<Test, Found extends TracedFinding = TracedFinding> {
  test: Test;
  finding: Found;
}

export interface Cause<Test, Found extends TracedFinding = TracedFinding> extends Occurrence<Test, Found> {
  /** One for each test that has the cause. The first is the one above, which is an error if any is. */
  all: Occurrence<Test, Found>[];
  /** The different lines of its findings. A library's behaviour has several, and so has a call that sets several states. */
  places: NonNullable<Finding['source']>[];
  /** How many of React's act warnings it stands for. */
  warnings: number;
}

const errorsFirst = (a: Occurrence<unknown>, b: Occurrence<unknown>): number =>
  a.finding.severity.localeCompare(b.finding.severity);

/**
 * One call may set several states, and each gets a finding. A group joins a larger one if each of its tests has a finding
 * there that the same edit removes.
 */
function joinSameEdits<One extends Occurrence<unknown>>(groups: One[][]): One[][] {
  const owners = new Map<unknown, Map<string, One[]>>();
  const editOf = ({ finding }: One): string => `${finding.rule} ${finding.editId}`;
  const bySize = groups.toSorted((a, b) => b.length - a.length);
  return bySize.filter((group) => {
    const found = new Set(group.map((one) => owners.get(one.test)?.get(editOf(one))));
    const [owner] = found;
    if (owner && found.size === 1) return void owner.push(...group);
    for (const one of group.filter(({ finding }) => finding.editId !== undefined)) {
      const edits = owners.get(one.test) ?? new Map<string, One[]>();
      if (!edits.has(editOf(one))) owners.set(one.test, edits.set(editOf(one), group));
    }
    return true;
  });
}

/** Each cause once: those of the most tests first, and then errors before warnings. */
export function causesIn<Test, Found extends TracedFinding>(
  occurrences: Iterable<Occurrence<Test, Found>>,
): Cause<Test, Found>[] {
  const causes = joinSameEdits([...groupBy(occurrences, ({ finding }) => finding.causeId).values()]).map((same) => {
    const all = [...groupBy(same.sort(errorsFirst), ({ test }) => test).values()].map(([first]) => first);
    const sources = same.flatMap(({ finding }) => finding.source ?? []);
    const places = [...groupBy(sources, ({ file, line }) => `${file}:${line}`).values()].map(([first]) => first);
    return { ...all[0]!, all, places, warnings: same.reduce((sum, { finding }) => sum + finding.warnings, 0) };
  });
  return causes.sort((a, b) => b.all.length - a.all.length || errorsFirst(a, b));
}
