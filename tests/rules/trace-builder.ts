import { diagnose } from '../../addon/diagnose/diagnose';
import { readParameters, type ActTimelineParameters } from '../../addon/diagnose/parameters';
import type { EventKind, EventOf, TraceEvent } from '../../addon/trace/events';
import type { Trace } from '../../addon/trace/trace';
import { noVerdicts } from '../../addon/trace/verdict';

export const STORY = { id: 'users--list', title: 'Users', name: 'List' };
export const EARLIER = { id: 'users--loading', title: 'Users', name: 'Loading' };
export const line = (number: number, file = 'src/User.tsx') => ({ file, line: number });

const user = { component: 'User', instance: 1 };

const DEFAULTS = {
  phase: { name: 'playing' },
  step: { type: 'wait', name: 'findByText', label: 'findByText("Ada")', source: line(5, 'src/User.stories.tsx') },
  act: { opener: 'toolkit', source: line(6, 'src/User.stories.tsx') },
  input: { type: 'click', target: 'button "Go"' },
  update: { ...user, verdict: 'awaited', type: 'state', state: 'user', source: line(21) },
  dropped: { ...user, state: 'user', source: line(21) },
  commit: {},
  mount: user,
  unmount: user,
  effect: { ...user, type: 'passive' },
  request: { transport: 'fetch', method: 'GET', url: '/api/users/1', source: line(20) },
  timer: { type: 'timeout', delay: 50, source: line(9) },
  task: { type: 'file', label: 'FileReader.readAsText()', source: line(9) },
  error: { type: 'play', message: 'Failed' },
  leak: { story: EARLIER, work: 'interval', label: '50 ms interval', source: line(9) },
};

/** Writes a trace by hand, a millisecond to an event. It begins with a mounted `User`, its effect and a running play. */
export class TraceBuilder {
  readonly events: TraceEvent[] = [];
  now = 0;
  readonly mounted: EventOf<'effect'>;
  readonly play: EventOf<'phase'>;

  constructor() {
    const commit = this.add('commit', this.add('phase', undefined, { name: 'rendering', end: 4 }));
    this.add('mount', commit);
    this.mounted = this.add('effect', commit);
    this.play = this.add('phase');
  }

  add<Kind extends EventKind>(kind: Kind, cause?: TraceEvent, fields: Partial<EventOf<Kind>> = {}): EventOf<Kind> {
    const event = { kind, id: this.events.length + 1, at: ++this.now, cause: cause?.id, ...DEFAULTS[kind], ...fields };
    this.events.push(event as TraceEvent);
    return event as unknown as EventOf<Kind>;
  }

  /** A request that is answered at once. */
  answered(cause?: TraceEvent, fields: Partial<EventOf<'request'>> = {}) {
    return this.add('request', cause, { end: this.now + 1.5, outcome: 'answered', status: 200, ...fields });
  }

  /** A timer that fires at once. */
  fired(cause?: TraceEvent, fields: Partial<EventOf<'timer'>> = {}) {
    return this.add('timer', cause, { end: this.now + 1.5, outcome: 'fired', ...fields });
  }

  /** An update and the commit that shows it. Gives the commit. */
  rendered(cause?: TraceEvent, fields: Partial<EventOf<'update'>> = {}, elements: Partial<EventOf<'commit'>> = {}) {
    const update = this.add('update', cause, fields);
    const commit = this.add('commit', update, elements);
    update.commit = commit.id;
    return commit;
  }

  endPlay(): this {
    this.play.end = ++this.now;
    this.add('phase', undefined, { name: 'settling' });
    return this;
  }

  diagnose(parameters: ActTimelineParameters = {}, head: Partial<Trace> = {}): Trace {
    if (this.play.end === undefined) this.endPlay();
    const counts = noVerdicts();
    for (const event of this.events) if (event.kind === 'update') counts[event.verdict] += 1;
    const trace: Trace = {
      ...{ version: 1, story: STORY, status: 'passed', duration: this.now, unobserved: [], counts },
      ...{ pending: [], events: this.events, findings: [], ...head },
    };
    return diagnose(trace, readParameters(parameters));
  }

  findings = (parameters?: ActTimelineParameters, head?: Partial<Trace>) => this.diagnose(parameters, head).findings;

  rules = (parameters?: ActTimelineParameters, head?: Partial<Trace>) =>
    this.findings(parameters, head).map(({ rule }) => rule);
}
