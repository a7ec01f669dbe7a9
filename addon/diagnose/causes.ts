// Decides which findings, in any number of tests, are one thing to fix.
import type { Finding } from '../trace/finding';
import { callChain, isSameLine } from '../trace/code';
import { formatSource } from '../trace/describe';
import type { TraceEvent, UpdateEvent } from '../trace/events';
import { causeChain, eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { lineOfAdvice } from './advice/advice';
import { mistakeBehind } from './advice/mistake-behind';
import { actWarningsOf, isAboutUpdates } from './analysis/act-warnings';
import { MAX_CHAIN } from './analysis/chains';
import { groupBy, indexTrace } from './analysis/trace-index';
import { isTestCode } from './analysis/triggers';

/** A finding with what its trace knows about its cause. */
export interface TracedFinding extends Finding {
  /** Equal for findings that have one cause. */
  causeId: string;
  component?: string;
  /** Equal for the findings of one test that one edit removes. */
  editId?: string;
  /** Equal for one mistake that a test file repeats on several lines, each of which needs the same edit. */
  repeatId?: string;
  /** The line of the test's own file that it had reached. */
  testLine?: number;
  /** How many of React's act warnings it stands for. */
  warnings: number;
}

/** The findings that the test has not switched off or said that it expects. */
export const openFindings = ({ findings, policy }: Trace): Finding[] =>
  policy?.test === 'off' ? [] : findings.filter(({ rule }) => !policy?.expect?.includes(rule));

function testLineOf({ story, events }: Trace, own: TraceEvent[]): number | undefined {
  const lineOf = (event: TraceEvent): number | undefined =>
    callChain('source' in event ? event : undefined).find(({ file }) => file === story.title)?.line;
  const before = events.findLast((event) => event.kind === 'step' && event.id < (own[0]?.id ?? 0) && lineOf(event));
  return [...own, ...(before ? [before] : [])].map(lineOf).find(Boolean);
}

/** What tells the cause of an update from others, if it is less than the line that sets the state. */
function originOf(update: UpdateEvent, starter: TraceEvent | undefined, file: string | undefined): string | undefined {
  // What a library's component does is one cause, wherever the project uses that component.
  if (update.package) return `${update.package} ${update.component} ${update.state}`;
  // So is what a component loads when it mounts, or does when the test calls into it, whichever state comes first.
  const how = starter?.kind === 'phase' ? starter.name : starter?.kind === 'step' && starter.type;
  return file && /^(render|rendering|playing)$/.test(how || '') ? `${file} ${update.component} ${how}` : undefined;
}

export function traced(trace: Trace, finding: Finding): TracedFinding {
  const { library, rule, key, source, message, events, fix, blame = trace.story } = finding;
  const all = events.flatMap((id) => eventById(trace, id) ?? []);
  const component = all.flatMap((event) => ('component' in event && event.component) || [])[0];
  const [main] = all;
  const update = isAboutUpdates(finding) && main?.kind === 'update' ? main : undefined;
  const chain = update ? causeChain(trace, update, MAX_CHAIN) : [];
  const mistake = update && mistakeBehind(indexTrace(trace), update)?.id;
  const origin = update && (mistake ?? originOf(update, chain.findLast(isTestCode), source?.file));
  // A leak's key contains the id of the test that leaked.
  const name = key?.replace(/ #\d+$/, '').replace(` ${blame.id} `, ' ') ?? `${rule} ${message}`;
  const causeId = library ?? (origin ? `${rule} ${origin}` : `${name} ${source ? formatSource(source) : blame.title}`);
  const action = chain.findLast(({ kind }) => kind === 'step');
  const edit = lineOfAdvice(fix ?? '');
  const editId = update?.package && action ? `${update.package} ${action.id}` : update && edit ? fix : undefined;
  const isTestsCall = main && (main.kind === 'act' || isTestCode(main));
  const isRepeatable = isTestsCall && edit && isSameLine(edit, source);
  return {
    ...{ ...finding, causeId, component, editId, testLine: testLineOf(trace, all) },
    repeatId: isRepeatable ? `${rule} ${edit.file} ${edit.rest}` : undefined,
    warnings: actWarningsOf(trace, finding),
  };
}

/** A finding in one test. */
export interface Occurrence<Test, Found extends TracedFinding = TracedFinding> {
  test: Test;
  finding: Found;
}

export interface Cause<Test, Found extends TracedFinding = TracedFinding> extends Occurrence<Test, Found> {
  /** One for each test that has the cause. The first is the one above, which is an error if any is. */
  all: Occurrence<Test, Found>[];
  /** The different lines of its findings. A library's behaviour has several, and so has a repeated mistake. */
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

function joinRepeats<One extends Occurrence<unknown>>(groups: One[][]): One[][] {
  function idOf(group: One[]): unknown {
    const [id, ...others] = new Set(group.map(({ finding }) => finding.repeatId));
    return id && others.length === 0 ? id : group;
  }
  return [...groupBy(groups, idOf).values()].map((same) => same.flat());
}

/** Each cause once: those of the most tests first, then errors before warnings, and then the loudest. */
export function causesIn<Test, Found extends TracedFinding>(
  occurrences: Iterable<Occurrence<Test, Found>>,
): Cause<Test, Found>[] {
  const groups = [...groupBy(occurrences, ({ finding }) => finding.causeId).values()];
  const causes = joinSameEdits(joinRepeats(groups)).map((same) => {
    const all = [...groupBy(same.sort(errorsFirst), ({ test }) => test).values()].map(([first]) => first);
    const sources = same.flatMap(({ finding }) => finding.source ?? []);
    const places = [...groupBy(sources, ({ file, line }) => `${file}:${line}`).values()].map(([first]) => first);
    places.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
    return { ...all[0]!, all, places, warnings: same.reduce((sum, { finding }) => sum + finding.warnings, 0) };
  });
  return causes.sort((a, b) => b.all.length - a.all.length || errorsFirst(a, b) || b.warnings - a.warnings);
}
