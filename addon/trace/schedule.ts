import * as v from 'valibot';

/** What a trace says of the schedule that its run followed. */
export const ScheduledSchema = v.object({
  /** As written: `v1; GET /search?q=j after GET /search?q=ja`. */
  schedule: v.string(),
  /** The requests that it kept back, and the steps after which it paused. A pause before play names the render. */
  events: v.array(v.number()),
  /** When it did so, in milliseconds since the story began. */
  delays: v.array(v.object({ event: v.number(), at: v.number(), end: v.number() })),
  /** The changes that were not carried out in full: their events never came, or a wait had no time left. */
  unmet: v.array(v.string()),
});

export type Scheduled = v.InferOutput<typeof ScheduledSchema>;

/** The nth request that fits. The URL has no origin, `*` stands for a path segment, and its query may be partial. */
export interface RequestName {
  method: string;
  url: string;
  nth: number;
}

/** The nth call of a function in play, such as `userEvent.click`. */
export interface StepName {
  step: string;
  nth: number;
}

/** `play` is the end of the play function for a response, and its beginning for a pause. */
export type Change =
  | { type: 'order'; request: RequestName; after: RequestName | StepName | 'play' }
  | { type: 'late'; request: RequestName; ms: number }
  | { type: 'pause'; at: StepName | 'play'; until: RequestName | number };

export type Schedule = readonly Change[];

export const SCHEDULE_LIMITS = { characters: 2000, changes: 16, ms: 2000 };

const VERSION = 'v1';
const NTH = '(?:([1-9]\\d{0,3})(?:st|nd|rd|th) )?';
const REQUEST = new RegExp(`^${NTH}([A-Z]+) (/\\S*)$`);
const STEP = new RegExp(`^${NTH}([a-z][\\w.]*)$`);

const FORMS =
  'Write "GET /a after GET /b", "GET /a after getByText", "GET /a after play", "GET /a late 200ms", ' +
  '"pause after userEvent.click for 300ms" or "pause before play until GET /a".';

/** A schedule that cannot be followed. The message says why. */
export class ScheduleError extends Error {
  override name = 'ScheduleError';
}

const quote = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

export function ordinal(nth: number): string {
  const teen = nth % 100 >= 11 && nth % 100 <= 13;
  return `${nth}${(!teen && ['th', 'st', 'nd', 'rd'][nth % 10]) || 'th'}`;
}

export function formatName(name: RequestName | StepName | 'play'): string {
  if (name === 'play') return name;
  const what = 'step' in name ? name.step : `${name.method} ${name.url}`;
  return name.nth === 1 ? what : `${ordinal(name.nth)} ${what}`;
}

export function formatChange(change: Change): string {
  if (change.type === 'order') return `${formatName(change.request)} after ${formatName(change.after)}`;
  if (change.type === 'late') return `${formatName(change.request)} late ${change.ms}ms`;
  const where = change.at === 'play' ? 'before play' : `after ${formatName(change.at)}`;
  return `pause ${where} ${typeof change.until === 'number' ? `for ${change.until}ms` : `until ${formatName(change.until)}`}`;
}

/** The one written form of a schedule: the same in a link, in a story's parameters and in `hunt.json`. */
export const formatSchedule = (schedule: Schedule): string => [VERSION, ...schedule.map(formatChange)].join('; ');

function readRequest(text = ''): RequestName | undefined {
  const [, nth = 1, method, url] = REQUEST.exec(text) ?? [];
  return method && url ? { method, url, nth: Number(nth) } : undefined;
}

function readStep(text = ''): StepName | undefined {
  const [, nth = 1, step] = STEP.exec(text) ?? [];
  return step && step !== 'play' ? { step, nth: Number(nth) } : undefined;
}

function readMs(digits: string, change: string): number {
  const ms = Number(digits);
  if (ms >= 1 && ms <= SCHEDULE_LIMITS.ms) return ms;
  throw new ScheduleError(`The delay in ${quote(change)} must be from 1 to ${SCHEDULE_LIMITS.ms} ms.`);
}

function readChange(text: string): Change | undefined {
  const pause = /^pause (?:before play|after ((?:\d\w+ )?\S+)) (?:for (\d+) ?ms|until (.+))$/.exec(text);
  if (pause) {
    const at = pause[1] === undefined ? 'play' : readStep(pause[1]);
    const until = pause[2] === undefined ? readRequest(pause[3]) : readMs(pause[2], text);
    return at && until ? { type: 'pause', at, until } : undefined;
  }
  const [, subject, ms, other] = /^(.+?) (?:late (\d+) ?ms|after (.+))$/.exec(text) ?? [];
  const request = readRequest(subject);
  if (!request) return undefined;
  if (ms !== undefined) return { type: 'late', request, ms: readMs(ms, text) };
  const after = other === 'play' ? other : (readRequest(other) ?? readStep(other));
  if (after && formatName(after) === formatName(request)) {
    throw new ScheduleError(`In ${quote(text)}, a response is to come after itself.`);
  }
  return after && { type: 'order', request, after };
}

/** Reads a written schedule, or throws a `ScheduleError`. */
export function parseSchedule(written: unknown): Schedule {
  if (typeof written !== 'string') {
    throw new ScheduleError(`A schedule is a string, such as "${VERSION}; GET /a after GET /b".`);
  }
  if (written.length > SCHEDULE_LIMITS.characters) {
    throw new ScheduleError(`It has ${written.length} characters, and the limit is ${SCHEDULE_LIMITS.characters}.`);
  }
  const [version = '', ...changes] = written
    .split(';')
    .map((part) => part.trim().replace(/\s+/g, ' '))
    .filter(Boolean);
  if (version !== VERSION) {
    throw new ScheduleError(
      /^v\d{1,4}$/.test(version)
        ? `It is a ${version} schedule, and this version of the addon reads ${VERSION}.`
        : `It must begin with "${VERSION};", not with ${quote(version)}.`,
    );
  }
  if (changes.length > SCHEDULE_LIMITS.changes) {
    throw new ScheduleError(`It has ${changes.length} changes, and the limit is ${SCHEDULE_LIMITS.changes}.`);
  }
  return changes.map((text) => {
    const change = readChange(text);
    if (!change) throw new ScheduleError(`${quote(text)} is not a change. ${FORMS}`);
    return change;
  });
}
