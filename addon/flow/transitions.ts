import { groupBy } from '../diagnose/analysis/trace-index';
import type { EventOf, RequestEvent, TraceEvent } from '../trace/events';
import { formatMs, fullRequestName } from '../trace/describe';
import { isWork, type WorkEvent } from '../trace/failure';
import { causeOf, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';

/** What led from one state to the next. It has no measured time, so that two runs of a story give the same flow. */
export interface Transition {
  /** A `story` transition tells apart two branches that would otherwise have the same label. */
  kind: 'action' | 'request' | 'time' | 'story';
  label: string;
  /** How a request ended: its status, `no network` or `aborted`. */
  result?: string;
  failed?: boolean;
}

/** Libraries batch their work with timers shorter than a frame, which nobody would call a wait. */
const SHORTEST_WAIT = 16;

const VERBS: Record<string, string> = {
  dblClick: 'double-click',
  dblclick: 'double-click',
  tripleClick: 'triple-click',
  selectOptions: 'select in',
  deselectOptions: 'deselect in',
  unhover: 'leave',
};

export const describeTransition = ({ label, result }: Transition): string => (result ? `${label} ${result}` : label);

export const isAction = (event: TraceEvent): event is EventOf<'step'> =>
  event.kind === 'step' && (event.type === 'user-event' || event.type === 'fire-event');

const TYPING = /\.(type|keyboard|paste|clear|change|input)$/;

export const isTyping = (event: TraceEvent): boolean =>
  isAction(event) ? TYPING.test(event.name) : event.kind === 'input' && event.type === 'input';

export const isFailure = (event: TraceEvent): boolean =>
  event.kind === 'request'
    ? event.outcome === 'failed' || (event.status ?? 0) >= 400 || event.graphqlErrors === true
    : event.kind === 'task' && event.outcome === 'failed';

/** `Retry` from `button "Retry"`. */
const nameIn = (target: string): string | undefined => /"((?:[^"\\]|\\.)+)"/.exec(target)?.[1]?.replace(/\\(.)/g, '$1');

/** The user action that an event is part of: one `userEvent.click` dispatches many DOM events, some of them nested. */
function actionOf(trace: Trace, event: TraceEvent): EventOf<'step'> | undefined {
  let link: TraceEvent | undefined = event;
  while (link && (link.kind === 'input' || link.kind === 'act')) link = causeOf(trace, link);
  return link && isAction(link) ? link : undefined;
}

function describeInput({ type, target, value }: EventOf<'input'>): string {
  if (type === 'input' && value !== undefined) return `type ${value}`;
  if (type.startsWith('key') && value !== undefined) return `press ${value}`;
  const name = nameIn(target) ?? target;
  return /click$|^submit$/.test(type) ? `${VERBS[type] ?? type} ${name}` : `${type} on ${name}`;
}

const inputsByStep = new WeakMap<Trace['events'], Map<TraceEvent | undefined, EventOf<'input'>[]>>();

function inputsOf(trace: Trace, step: EventOf<'step'>): EventOf<'input'>[] {
  const { events } = trace;
  if (!inputsByStep.has(events))
    inputsByStep.set(
      events,
      groupBy(eventsOf(trace, 'input'), (input) => actionOf(trace, input)),
    );
  return inputsByStep.get(events)!.get(step) ?? [];
}

function describeAction(trace: Trace, step: EventOf<'step'>): string {
  const method = step.name.slice(step.name.lastIndexOf('.') + 1);
  const written = step.label.slice(step.label.indexOf('(') + 1, step.label.lastIndexOf(')'));
  const inputs = inputsOf(trace, step);

  if (['type', 'keyboard', 'paste', 'change', 'input'].includes(method)) {
    const text = /"(?:[^"\\]|\\.)*"$/.exec(written)?.[0];
    const typed = inputs.findLast(({ type, value }) => (type === 'input' || type === 'change') && value !== undefined);
    if (text && (method === 'type' || method === 'keyboard')) {
      const key = /^"\{(\w+)\}"$/.exec(text)?.[1];
      return key ? `press ${key}` : `type ${text}`;
    }
    if (typed) return `type ${typed.value}`;
  }
  const target = nameIn(written) ?? (inputs[0] && (nameIn(inputs[0].target) ?? inputs[0].target));
  const verb = Object.hasOwn(VERBS, method) ? VERBS[method]! : method;
  return target && method !== 'tab' ? `${verb} ${target}` : verb;
}

/** Without the host, which takes most of a label's room and seldom tells two requests apart. */
export const shortName = (work: WorkEvent): string =>
  work.kind === 'task' ? work.label : fullRequestName({ ...work, url: work.url.replace(/^https?:\/\/[^/]+/, '') });

export function requestTransition(request: RequestEvent): Transition {
  const { status, outcome, graphqlErrors } = request;
  return {
    kind: 'request',
    label: shortName(request),
    result:
      outcome === 'answered'
        ? `${status}${graphqlErrors ? ' with errors' : ''}`
        : outcome === 'failed'
          ? 'no network'
          : outcome,
    failed: isFailure(request),
  };
}

function describeTimer({ type, delay, sleep }: EventOf<'timer'>): string | undefined {
  if (type === 'frame') return 'animation';
  if (type === 'idle') return 'when idle';
  const time = delay >= 1000 && delay % 100 === 0 ? `${delay / 1000} s` : formatMs(delay);
  if (type === 'interval') return `every ${time}`;
  return sleep || delay < SHORTEST_WAIT ? undefined : `after ${time}`;
}

/** Whether the event is a transition. This is cheaper than `transitionOf`, which also builds the label. */
export const isTransition = (trace: Trace, event: TraceEvent): boolean =>
  isAction(event) ||
  event.kind === 'request' ||
  event.kind === 'task' ||
  (event.kind === 'input' && !actionOf(trace, event)) ||
  (event.kind === 'timer' && describeTimer(event) !== undefined);

/** The event as a transition, or `undefined` if it is not worth showing in a flow. */
export function transitionOf(trace: Trace, event: TraceEvent): Transition | undefined {
  if (isAction(event)) return { kind: 'action', label: describeAction(trace, event) };
  if (event.kind === 'request') return requestTransition(event);
  if (event.kind === 'input' && !actionOf(trace, event)) return { kind: 'action', label: describeInput(event) };
  if (isWork(event) && isFailure(event))
    return { kind: 'request', label: shortName(event), result: 'rejected', failed: true };
  if (event.kind === 'task') return { kind: 'time', label: event.type === 'animation' ? 'animation' : event.label };
  const label = event.kind === 'timer' && describeTimer(event);
  return label ? { kind: 'time', label } : undefined;
}

/**
 * The transitions for these causes, in order. Three or more identical failures of a request become one, with a count.
 */
export function transitionsOf(trace: Trace, causes: Iterable<TraceEvent>): Transition[] {
  const transitions = [...causes].sort((a, b) => a.id - b.id).flatMap((cause) => transitionOf(trace, cause) ?? []);
  const listed: Transition[] = [];
  for (let index = 0; index < transitions.length; index++) {
    const transition = transitions[index]!;
    if (transition.kind === 'time' && listed.at(-1)?.label === transition.label) continue;
    const end = transitions.findIndex(
      (other, at) =>
        at > index && other.kind !== 'time' && describeTransition(other) !== describeTransition(transition),
    );
    const tries = transitions.slice(index, end < 0 ? undefined : end).filter(({ kind }) => kind === 'request');
    if (transition.failed && tries.length > 2) index = transitions.indexOf(tries.at(-1)!);
    listed.push(
      transition.failed && tries.length > 2
        ? { ...transition, result: `${transition.result}, ${tries.length} tries` }
        : transition,
    );
  }
  return listed;
}
