/** The nth matching request. The URL has no origin, `*` matches one path segment, and the query may be partial. */
export interface RequestName {
  method: string;
  url: string;
  nth: number;
}

/** The nth call of a function such as `userEvent.click` in the play function. */
export interface StepName {
  step: string;
  nth: number;
}

/** The nth real timeout of this length to be set, or to fire. */
export interface TimerName {
  delay: number;
  nth: number;
}

/** Where to block the thread. With `key`, it blocks after the first key that leaves a timeout running. */
export type StallPoint =
  | { on: 'commit'; step?: StepName }
  | { on: 'key' | 'step' | 'timeout'; step: StepName }
  | { on: 'set' | 'fire'; timer: TimerName };

/** What can be delivered late, with the type of its tasks. */
export const DELIVERIES = {
  chunk: 'stream',
  message: 'message',
  module: 'script',
  image: 'image',
  file: 'file',
  'IndexedDB result': 'database',
  frame: 'frame',
} as const;

export type Delivery = keyof typeof DELIVERIES;

/** The work that a `delay` can keep back. `render` is a task of React's scheduler, which also runs passive effects. */
export const WORK_KINDS = ['render', 'timer', 'response', ...(Object.keys(DELIVERIES) as Delivery[])] as const;

export type WorkKind = (typeof WORK_KINDS)[number];

/** The longest stall that a `delay` of the test simulates, so a test may rely on a timer that is due later than this. */
export const LONGEST_STALL = 600;

/** From the beginning of one step to the end of another. Without them, from the test's beginning or to its end. */
export interface StepRange {
  from?: StepName;
  until?: StepName;
}

/** The lengths of the test's own timers that limit how long it waits for something. Any other is taken for a sleep. */
interface Timeouts {
  timeouts?: number[];
}

/** `play` is the end of the play function for a response, and its beginning for a pause. */
export type Change =
  | { type: 'order'; request: RequestName; after: RequestName | StepName | 'play' }
  | { type: 'late'; request: RequestName; ms: number }
  | { type: 'pause'; at: StepName | 'play'; until: RequestName | number }
  | { type: 'stall'; at: StallPoint; ms: number }
  | { type: 'deliver'; what: Delivery; nth?: number; ms: number }
  | { type: 'slow'; factor: number }
  | ({ type: 'delay'; what: WorkKind | 'all work' | 'the test' | 'step'; nth?: number } & StepRange & Timeouts);

export type ChangeOf<Type extends Change['type']> = Extract<Change, { type: Type }>;

export type Schedule = readonly Change[];

export const isAboutResponse = (change: Change): change is ChangeOf<'order' | 'late'> =>
  change.type === 'order' || change.type === 'late';

/** A schedule with only these changes is written as `v1`, which every release can read. */
export const isFirstVersion = (change: Change): boolean => isAboutResponse(change) || change.type === 'pause';

export const isDelay = (change: Change): change is ChangeOf<'delay'> => change.type === 'delay';

export function ordinal(nth: number): string {
  const teen = nth % 100 >= 11 && nth % 100 <= 13;
  return `${nth}${(!teen && ['th', 'st', 'nd', 'rd'][nth % 10]) || 'th'}`;
}

export function formatName(name: RequestName | StepName | TimerName | 'play'): string {
  if (name === 'play') return name;
  const what = 'step' in name ? name.step : 'delay' in name ? `${name.delay}ms timer` : `${name.method} ${name.url}`;
  return name.nth === 1 ? what : `${ordinal(name.nth)} ${what}`;
}

function formatStallPoint(at: StallPoint): string {
  if ('timer' in at)
    return at.on === 'set' ? `after ${formatName(at.timer)} is set` : `before ${formatName(at.timer)} fires`;
  if (at.on === 'commit') return `after each commit${at.step ? ` in ${formatName(at.step)}` : ''}`;
  if (at.on === 'timeout') return `before ${formatName(at.step)} times out`;
  return `${at.on === 'key' ? 'between keys in' : 'before'} ${formatName(at.step)}`;
}

function formatRange({ from, until }: StepRange): string {
  const [first, last] = [from && formatName(from), until && formatName(until)];
  return first && first === last ? ` in ${first}` : (first ? ` from ${first}` : '') + (last ? ` until ${last}` : '');
}

export function formatChange(change: Change): string {
  switch (change.type) {
    case 'order':
      return `${formatName(change.request)} after ${formatName(change.after)}`;
    case 'late':
      return `${formatName(change.request)} late ${change.ms}ms`;
    case 'stall':
      return `stall ${change.ms}ms ${formatStallPoint(change.at)}`;
    case 'deliver':
      return `${change.nth ? ordinal(change.nth) : 'each'} ${change.what} late ${change.ms}ms`;
    case 'slow':
      return `slow ${change.factor}x`;
    case 'delay': {
      const { what, nth, timeouts } = change;
      const which = what === 'all work' || what === 'the test' ? '' : `${nth ? ordinal(nth) : 'each'} `;
      const within = timeouts ? ` within ${timeouts.map((ms) => `${ms}ms`).join(', ')} timeouts` : '';
      return `delay ${which}${what}${formatRange(change)}${within}`;
    }
    case 'pause': {
      const { at, until } = change;
      const where = at === 'play' ? 'before play' : `after ${formatName(at)}`;
      return `pause ${where} ${typeof until === 'number' ? `for ${until}ms` : `until ${formatName(until)}`}`;
    }
  }
}
