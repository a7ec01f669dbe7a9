// The part of a test's run around one finding, in a few lines, for a reader who has only the JSON.
import { MAX_CHAIN } from '../../diagnose/analysis/chains';
import { groupBy } from '../../diagnose/analysis/trace-index';
import { isTestCode } from '../../diagnose/analysis/triggers';
import { callChain } from '../../trace/code';
import { describeEvent, formatSource } from '../../trace/describe';
import type { ElementSummary, TraceEvent, UpdateEvent } from '../../trace/events';
import type { Finding } from '../../trace/finding';
import { causeChain, eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import type { Verdict } from '../../trace/verdict';

/** How many of the test's own calls are shown on each side of the finding, and how many things are named on a line. */
const AROUND = 3;
const MAX_NAMED = 3;
const MAX_TEXT = 100;

const WHERE: Record<Verdict, string> = {
  act: 'inside act',
  awaited: 'during a wait',
  free: 'before the test',
  unguarded: 'OUTSIDE ACT',
  late: 'OUTSIDE ACT',
};

function listed(all: string[]): string {
  const names = [...new Set(all)];
  return names.slice(0, MAX_NAMED).join(', ') + (names.length > MAX_NAMED ? ', …' : '');
}

const describeElement = ({ role, name, text }: ElementSummary): string =>
  [role, (name ?? text) && `"${name ?? text}"`].filter(Boolean).join(' ');

function describeUpdates(trace: Trace, updates: UpdateEvent[]): string {
  const commits = updates.map(({ commit }) => eventById(trace, commit)).filter((event) => event?.kind === 'commit');
  const changes = (['shown', 'hidden'] as const).flatMap((side) => {
    const elements = commits.flatMap((commit) => commit[side] ?? []).map(describeElement);
    return elements.length > 0 ? `${side === 'shown' ? 'shows' : 'removes'} ${listed(elements)}` : [];
  });
  return `  ${WHERE[updates[0]!.verdict]}: ${[listed(updates.map(describeEvent)), ...changes].join('; ')}`;
}

function describeCall({ story, runner }: Trace, event: TraceEvent): string {
  if (event.kind === 'phase') return runner ? 'the test returns, and its hooks run' : 'the play function returns';
  const lines = callChain('source' in event ? event : undefined).map((source) =>
    source.file === story.title ? `line ${source.line}` : formatSource(source),
  );
  const label = describeEvent(event);
  const what = event.kind === 'step' && label.length > MAX_TEXT ? `${event.name}(…)` : label;
  return lines.length > 0 ? `${lines.join(' → ')}: ${what}` : what;
}

const isCall = (event: TraceEvent): boolean =>
  event.kind === 'phase' ? event.name === 'settling' : event.kind === 'act' ? !!event.source : isTestCode(event);

/** The test's calls, each with the updates that came before the next. Undefined if the finding is not about those. */
export function timelineOf(trace: Trace, { events: [id], blame }: Finding): string[] | undefined {
  const main = eventById(trace, id);
  if (!main || blame || (main.kind !== 'update' && !isCall(main))) return undefined;
  const calls: { call: TraceEvent; updates: UpdateEvent[] }[] = [];
  for (const event of trace.events) {
    if (isCall(event)) calls.push({ call: event, updates: [] });
    else if (event.kind === 'update' && event.type !== 'root') calls.at(-1)?.updates.push(event);
  }
  const here = calls.findLastIndex(({ call }) => call.id <= main.id);
  const starter = causeChain(trace, main, MAX_CHAIN).findLast(isTestCode);
  const isShown = (at: number): boolean => Math.abs(at - here) <= AROUND || calls[at]?.call === starter;
  const lines = calls.flatMap(({ call, updates }, at) => {
    if (!isShown(at)) return at === 0 || isShown(at - 1) ? '…' : [];
    const byVerdict = groupBy(updates, ({ verdict }) => WHERE[verdict]);
    return [describeCall(trace, call), ...[...byVerdict.values()].map((same) => describeUpdates(trace, same))];
  });
  return lines.length > 0 ? lines : undefined;
}
