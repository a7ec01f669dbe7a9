import type { Story, TraceEvent } from '../trace/events';
import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { isAction, transitionOf, requestTransition } from './transitions';
import type { Naming } from './naming';
import { statesOf } from './states';

/** The most messages drawn for one story. */
export const MAX_MESSAGES = 80;

export interface Message {
  /**
   * `action` goes from test to component and `wait` back; `request` from component to network and `response` back.
   * `state` and `note` stay with the component.
   */
  kind: 'action' | 'wait' | 'request' | 'response' | 'state' | 'note';
  label: string;
  tone?: Naming['tone'];
}

export interface Sequence {
  component: string;
  /** What all the stories begin with. For one story, all of it. */
  shared: Message[];
  branches: { story: Story; messages: Message[] }[];
}

function messagesOf(trace: Trace): Message[] {
  const timed: { at: number; id: number; message: Message }[] = [];
  const add = (event: TraceEvent, at: number, message: Message) => timed.push({ at, id: event.id, message });
  const requests = eventsOf(trace, 'request');

  for (const event of trace.events) {
    if (event.kind === 'phase' && event.name === 'rendering') add(event, event.at, { kind: 'action', label: 'render' });
    if (isAction(event)) add(event, event.at, { kind: 'action', label: transitionOf(trace, event)!.label });
    if (event.kind !== 'step') continue;
    if (event.name.startsWith('clock.') && event.name !== 'clock.install') {
      add(event, event.at, { kind: 'action', label: event.label });
    }
    if (event.type === 'wait' && event.end !== undefined) {
      const label = event.name.startsWith('find') ? event.label : event.name;
      add(
        event,
        event.end,
        event.error ? { kind: 'wait', label: `${label} failed`, tone: 'error' } : { kind: 'wait', label },
      );
    }
  }

  for (const request of requests) {
    const { label, result, failed } = requestTransition(request);
    add(request, request.at, { kind: 'request', label });
    if (request.end === undefined) continue;
    const crossed = requests.some(
      (other) => other !== request && other.at < request.end! && (other.end ?? Infinity) > request.at,
    );
    add(request, request.end, {
      kind: 'response',
      label: crossed ? `${result} for ${label}` : `${result}`,
      tone: failed ? 'error' : undefined,
    });
  }

  for (const { first, name, text, tone, causes, waiting } of statesOf(trace)) {
    for (const cause of causes) {
      const transition = cause.kind === 'timer' || cause.kind === 'input' ? transitionOf(trace, cause) : undefined;
      if (!transition) continue;
      const at = cause.kind === 'timer' ? Math.min(cause.end ?? first.at, first.at) : cause.at;
      add(cause, at, { kind: 'note', label: transition.label });
    }
    add(first, first.at, { kind: 'state', label: text ? `${name}: ${text}` : name, tone });
    for (const request of waiting) add(first, trace.duration, { kind: 'note', label: `waiting for ${request}` });
  }

  const messages = timed
    .sort((a, b) => a.at - b.at || a.id - b.id)
    .map(({ message }) => message)
    .filter((message, index, all) => message.kind !== 'note' || !same(message, all[index - 1]));
  const omitted = messages.length - MAX_MESSAGES;
  return omitted > 0
    ? [...messages.slice(0, MAX_MESSAGES), { kind: 'note', label: `${omitted} more left out` }]
    : messages;
}

const same = (a: Message, b: Message | undefined) => a.kind === b?.kind && a.label === b.label;

/** The messages between the test, the component and the network. Stories branch where they first differ. */
export function sequenceOf(traces: readonly Trace[]): Sequence {
  const runs = traces.map((trace) => ({ story: trace.story, messages: messagesOf(trace) }));
  const first = runs[0]?.messages ?? [];
  const firstDifference = first.findIndex((message, index) =>
    runs.some(({ messages }) => !same(message, messages[index])),
  );
  const shared = firstDifference < 0 ? first : first.slice(0, firstDifference);
  const branches = runs.map(({ story, messages }) => ({ story, messages: messages.slice(shared.length) }));
  return {
    component: traces[0]?.story.title.split('/').at(-1)?.trim() || 'Component',
    shared,
    branches: branches.some(({ messages }) => messages.length > 0) ? branches : [],
  };
}
