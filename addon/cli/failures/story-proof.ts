// Tries the ways to write one missing story, until one has run, passed and come out clean.
import { lastWaitFor } from '../../diagnose/advice/choose-wait';
import type { Wait } from '../../diagnose/advice/wait';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import type { BaseStory } from '../../fix/stories/base-story';
import { idOf, newStory, withStories, type NewStory, type StoryName } from '../../fix/stories/new-story';
import { MESSAGE, MESSAGE_PLACES } from '../../fix/stories/responses';
import { setUpsFor, type SetUp } from '../../fix/stories/set-ups';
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

export interface Proving {
  stories: Stories;
  checks: StaticChecks;
  /** The absolute path of the story's file. */
  path: string;
  preview?: SourceFile;
  /** The file's new stories that have been proven. */
  earlier: NewStory[];
}

/** `text` is the whole file, with the earlier stories too. */
export type Proven = { story: NewStory; text: string } | { problem: string };

/** A page may go on loading in several rounds after the state has appeared. */
const MAX_WAITS = 3;

/** The wait as it is in a story, whose server has a message of its own. */
export const inStory = (wait: StateWait): StateWait =>
  JSON.parse(JSON.stringify(wait).replaceAll(FAILURE_TEXT, MESSAGE)) as StateWait;

const firstLine = (text: string): string => text.trim().split('\n', 1)[0]!;

function workIn(trace: Trace): { name: string; event: WorkEvent; lists?: string }[] {
  return (trace.sweep?.work ?? []).map((facts) => ({ ...facts, event: eventById(trace, facts.event) as WorkEvent }));
}

/** Why this run does not prove the story, if it does not. */
function problemIn(trace: Trace, { state, reach }: MissingStory): string | undefined {
  const error = eventsOf(trace, 'error').find(({ type }) => /^(play|story|uncaught|rejection)$/.test(type));
  if (trace.status !== 'passed' || error) return `It failed when it ran: ${firstLine(error?.message ?? trace.status)}`;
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
  if (other) return `It made ${other.name} fail too.`;
  return trace.findings[0] && `It did not come out clean: ${trace.findings[0].message}`;
}

function lateWaitIn(trace: Trace): Wait | undefined {
  const late = new Set(trace.findings.flatMap(({ rule, events }) => (rule === 'late-update' ? events : [])));
  const index = indexTrace(trace);
  return lastWaitFor(
    index,
    index.of('update').filter(({ id }) => late.has(id)),
  );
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
  for (const waits: Wait[] = [inStory(missing.wait!)]; ;) {
    const story = newStory(base, missing, named, setUp, waits);
    if (!story) return { problem: `The actions that lead to it are not in the play function of ${base.name}.` };
    const text = await checks.tidy(file, withStories(file, [...earlier, story]));
    const trace = await stories.runNew(id, like, path, text).catch((error: Error) => firstLine(error.message));
    if (typeof trace === 'string') return { problem: trace };
    const problem = problemIn(trace, missing);
    if (!problem) {
      const [objection] = await checks.objectionsTo(new Map([[file, text]]));
      return objection
        ? { problem: `${objection.checker} reports ${objection.rule} for it: ${objection.message}` }
        : { story, text };
    }
    const more = trace.status === 'passed' && waits.length < MAX_WAITS && lateWaitIn(trace);
    if (!more) return { problem };
    waits.push(more);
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
  let first: Proven | undefined;
  for (const setUp of byPlace[0]!.flatMap((_, at) => byPlace.flatMap((setUps) => setUps[at] ?? []))) {
    const proven = await proveWith(base, missing, named, setUp, proving);
    if ('story' in proven) return proven;
    first ??= proven;
  }
  return first ?? { problem: 'It is not a request that MSW answers, a function arg or a mock of a module.' };
}
