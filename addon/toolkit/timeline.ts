import type { EventKind, EventOf, UpdateEvent } from '../trace/events';
import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { VERDICTS } from '../trace/verdict';
import { asyncCall, syncCall } from './toolkit-call';

const FILTERS = ['component', 'verdict', 'type'] as const;
const KINDS: readonly EventKind[] = [
  'phase',
  'step',
  'act',
  'input',
  'update',
  'dropped',
  'commit',
  'mount',
  'unmount',
  'effect',
  'request',
  'timer',
  'task',
  'error',
  'leak',
];

type Filter = Partial<Pick<UpdateEvent, (typeof FILTERS)[number]>>;

/** A mistyped filter would match nothing, and an assertion that nothing matches would pass. */
function checkChoice(what: string, value: unknown, choices: readonly string[], hint = ''): void {
  if (!choices.includes(value as string))
    throw new TypeError(`"${String(value)}" is not ${what}. Use one of: ${choices.join(', ')}.${hint}`);
}

/** Queries over the running story's trace, for assertions. */
export const timeline = {
  /** The updates so far. Source lines and the names of hook state need a source map, so use `trace()` for those. */
  updates(filter: Filter = {}): UpdateEvent[] {
    const wanted = Object.entries(filter).filter(([, value]) => value !== undefined) as [keyof Filter, string][];
    for (const [key] of wanted)
      checkChoice('a filter of timeline.updates()', key, FILTERS, ' For state and source, await timeline.trace().');
    if (filter.verdict !== undefined) checkChoice('a verdict', filter.verdict, VERDICTS);
    const found = syncCall('timeline.updates', wanted.length ? [filter] : [], ({ run }) =>
      eventsOf(run, 'update').filter((update) =>
        wanted.every(
          ([key, value]) =>
            update[key] === value || (key === 'component' && run.otherNames.get(update.component) === value),
        ),
      ),
    );
    return found?.map((update) => ({ ...update })) ?? [];
  },

  /** The events of one kind so far, without source lines. */
  events<Kind extends EventKind>(kind: Kind): EventOf<Kind>[] {
    checkChoice('a kind of event', kind, KINDS);
    return syncCall('timeline.events', [kind], ({ run }) => eventsOf(run, kind))?.map((event) => ({ ...event })) ?? [];
  },

  /** The whole trace up to the call, with source lines and state names. It has no findings yet. */
  async trace(): Promise<Trace> {
    const trace = await asyncCall('timeline.trace', [], ({ run }) => run.traceSoFar!());
    if (!trace)
      throw new Error(
        'timeline.trace() has no trace on a docs page, where nothing is recorded. Open the story itself.',
      );
    return trace;
  },
};
