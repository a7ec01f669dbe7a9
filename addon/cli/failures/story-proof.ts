// Tries the ways to write one missing story, until one has run, passed and come out clean.
import { lastWaitFor } from '../../diagnose/advice/choose-wait';
import type { Wait } from '../../diagnose/advice/wait';
import { groupBy, indexTrace } from '../../diagnose/analysis/trace-index';
import { updatesFrom } from '../../diagnose/analysis/work-use';
import type { BaseStory } from '../../fix/stories/base-story';
import { newStory, withStories, type NewStory } from '../../fix/stories/new-story';
import { MESSAGE, MESSAGE_PLACES } from '../../fix/stories/responses';
import { setUpsFor, type SetUp } from '../../fix/stories/set-ups';
import { idOf, type StoryName } from '../../fix/stories/story-name';
import type { SourceFile } from '../../fix/source-file';
import type { MissingStory } from '../../flow/sweep/missing-stories';
import type { StateWait } from '../../flow/sweep/state-query';
import { isFailure } from '../../flow/transitions';
import { FAILURE_TEXT } from '../../record/core/failed-results';
import type { WorkEvent } from '../../trace/failure';
import { eventById, eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import type { StaticChecks } from '../fix/static-checks';
import type { Stories } from './target';

interface Proving {
  stories: Stories;
  checks: StaticChecks;
  /** The absolute path of the story's file. */
  path: string;
  preview?: SourceFile;
  /** The file's new stories that have been proven. */
  earlier: NewStory[];
}

/** `text` is the whole file, with the earlier stories too. */
export type Proven = { story: NewStory; text: string } | { problem: string; draft?: string };

/** A page may go on loading in several rounds after the state has appeared. */
const MAX_ROUNDS = 3;

/** The wait as it is in a story, whose server has a message of its own. */
export const inStory = (wait: StateWait): StateWait =>
  JSON.parse(JSON.stringify(wait).replaceAll(FAILURE_TEXT, MESSAGE)) as StateWait;

const FAILED = 'It failed when it ran: ';

/** Equal for two waits for the same words. */
const wordsOf = (wait: Wait): string =>
  'query' in wait ? ('text' in wait.query ? wait.query.text : (wait.query.name ?? wait.query.role)) : wait.type;

const firstLine = (text: string): string => text.trim().split(/\n| This could be because/, 1)[0]!;

function workIn(trace: Trace): { name: string; event: WorkEvent; lists?: string }[] {
  return (trace.sweep?.work ?? []).map((facts) => ({ ...facts, event: eventById(trace, facts.event) as WorkEvent }));
}

/** Why this run does not show the state, if it does not. */
function problemIn(trace: Trace, { state, reach }: MissingStory): string | undefined {
  const error = eventsOf(trace, 'error').find(({ type }) => /^(play|story|uncaught|rejection)$/.test(type));
  if (trace.status !== 'passed' || error) return `${FAILED}${firstLine(error?.message ?? trace.status)}`;
  if (trace.unobserved[0]) return trace.unobserved[0].reason;
  const all = workIn(trace);
  const own = all.filter(({ name }) => name === reach.facts.name);
  const isInState = ({ event, lists }: (typeof own)[number]): boolean =>
    state === 'loading'
      ? event.end === undefined
      : state === 'empty'
        ? lists === 'empty'
        : isFailure(event) || event.kind === 'task';
  if (!own.some(isInState)) return `It did not put ${reach.name} into that state.`;
  const failed = new Set(workIn(reach.trace).flatMap(({ name, event }) => (isFailure(event) ? name : [])));
  const other = all.find(({ name, event }) => name !== reach.facts.name && isFailure(event) && !failed.has(name));
  return other && `It made ${other.name} fail too.`;
}

/** Other work that runs beside the story's own may end after the play function in another run, which fails a gated story. */
function otherWaitsIn(trace: Trace, { reach }: MissingStory): Wait[] {
  const index = indexTrace(trace);
  const all = workIn(trace);
  const own = all.find(({ name }) => name === reach.facts.name)!.event;
  const beside = all.filter(({ name, event }) => name !== reach.facts.name && (event.end ?? 0) > own.at);
  return trace.policy?.test === 'error'
    ? beside.flatMap(({ event }) => lastWaitFor(index, updatesFrom(index, event)) ?? [])
    : [];
}

/** The waits for another run, if this one has shown that more are needed. `settled()` is the last resort. */
function nextWaits(trace: Trace, missing: MissingStory, waits: Wait[], round: number): Wait[] | undefined {
  if (waits.at(-1)!.type === 'settled') return undefined;
  const ids = new Set(trace.findings.flatMap(({ rule, events }) => (rule === 'late-update' ? events : [])));
  const index = indexTrace(trace);
  const late = lastWaitFor(
    index,
    index.of('update').filter(({ id }) => ids.has(id)),
  );
  const wanted = [...waits, ...otherWaitsIn(trace, missing), ...(late ? [late] : [])];
  const more = [...groupBy(wanted, wordsOf).values()].map(([first]) => first!);
  if (round < MAX_ROUNDS && more.length > waits.length && (late || ids.size === 0)) return more;
  return ids.size > 0 ? [waits[0]!, { type: 'settled' }] : undefined;
}

async function proveWith(
  base: BaseStory,
  missing: MissingStory,
  named: StoryName,
  setUp: SetUp,
  proving: Proving,
): Promise<Proven> {
  const { stories, checks, path, earlier } = proving;
  const { file } = base;
  const like = missing.reach.trace.story.id;
  const id = like.slice(0, like.lastIndexOf('--') + 2) + idOf(named.name);
  let waits: Wait[] = [inStory(missing.wait!)];
  let unclean: string | undefined;
  for (let round = 1; ; round++) {
    const story = newStory(base, missing, named, setUp, waits);
    if (!story) return { problem: `The actions that lead to it are not in the play function of ${base.name}.` };
    const text = await checks.tidy(file, withStories(file, [...earlier, story]));
    const trace = await stories.runNew(id, like, path, text).catch((error: Error) => firstLine(error.message));
    if (typeof trace === 'string') return { problem: trace };
    const problem = problemIn(trace, missing);
    // If an added wait has failed, the finding that it was meant for says more.
    if (problem) return { problem: unclean ?? problem, draft: story.text };
    unclean = trace.findings[0] && `It did not come out clean: ${trace.findings[0].message}`;
    const next = nextWaits(trace, missing, waits, round);
    if (next) {
      waits = next;
      continue;
    }
    if (unclean) return { problem: unclean, draft: story.text };
    const [objection] = await checks.objectionsTo(new Map([[file, text]]));
    return objection
      ? { problem: `${objection.checker} reports ${objection.rule} for it: ${objection.message}`, draft: story.text }
      : { story, text };
  }
}

export async function proveStory(
  base: BaseStory,
  missing: MissingStory,
  named: StoryName,
  proving: Proving,
): Promise<Proven> {
  const { state, wait, emptied } = missing;
  if (!wait) return { problem: 'No query can find that state. Give it a text, a role such as status, or a label.' };
  if (state === 'empty' && !emptied)
    return { problem: 'The empty result is too long to stand in a story, or is not JSON.' };
  const places = JSON.stringify(wait).includes(FAILURE_TEXT) ? MESSAGE_PLACES : MESSAGE_PLACES.slice(0, 1);
  const byPlace = places.map((place) => setUpsFor({ base, story: missing, preview: proving.preview, place }));
  const refused: Exclude<Proven, { story: NewStory }>[] = [];
  for (const setUp of byPlace[0]!.flatMap((_, at) => byPlace.flatMap((setUps) => setUps[at] ?? []))) {
    const proven = await proveWith(base, missing, named, setUp, proving);
    if ('story' in proven) return proven;
    refused.push(proven);
  }
  // An attempt that showed the state says most about what is missing.
  return (
    refused.find(({ problem }) => !problem.startsWith(FAILED)) ??
    refused[0] ?? { problem: 'It is not a request that MSW answers, a function arg or a mock of a module.' }
  );
}
