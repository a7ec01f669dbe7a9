import { isToolingSocket } from '../../trace/tooling';
import { currentContext } from '../core/causes';
import { schedulerContext, TOOLING, type Context } from '../core/context';
import { precedeMessages } from '../core/delay-event';
import { patchConstructor, patchMethod, undoAll } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { isStoryCode } from '../core/tasks';
import { Conversation } from './conversation';

type Below = (...args: never[]) => unknown;

/** A port that was never started delivers no messages, so its queue needs a limit. */
const MAX_IN_FLIGHT = 1_000;

function portsIn(transfer: unknown): MessagePort[] {
  const list = Array.isArray(transfer) ? transfer : (transfer as { transfer?: unknown } | undefined)?.transfer;
  return Array.isArray(list) ? list.filter((item) => item instanceof MessagePort) : [];
}

class Messages {
  /** For a port whose other end is in this page: that end, and the contexts of the messages in transit to it. */
  private readonly channels = new WeakMap<MessagePort, { peer: MessagePort; inFlight: Context[] }>();
  private readonly conversations = new WeakMap<EventTarget, Conversation>();

  constructor(private readonly recorder: Recorder) {}

  /** Schedulers, including React's, post messages to themselves. Each message carries its sender's context. */
  connect(from: MessagePort, peer: MessagePort): void {
    const inFlight: Context[] = [];
    this.channels.set(from, { peer, inFlight });
    peer.addEventListener('message', (event) => {
      const context = inFlight.shift();
      if (context) this.recorder.eventContexts.set(event, schedulerContext(context));
    });
  }

  onPost(target: EventTarget, label: string, transfer: unknown, entryPoint: Below): void {
    const { recorder, channels, conversations } = this;
    const context = recorder.observe('message', () => currentContext(recorder)) ?? TOOLING;
    const kept = portsIn(transfer).flatMap((port) => channels.get(port)?.peer ?? []);
    for (const port of kept) channels.delete(port);
    const inFlight = channels.get(target as MessagePort)?.inFlight;
    if (inFlight) return void (inFlight.length < MAX_IN_FLIGHT && inFlight.push(context));
    if (context.unknown || !isStoryCode(context)) return;
    if (!conversations.has(target)) {
      conversations.set(target, new Conversation(recorder, label));
      conversations.get(target)!.listenTo(target);
    }
    const conversation = conversations.get(target)!;
    // The reply may arrive through a port that was transferred with the message.
    for (const port of kept) {
      conversation.listenTo(port);
      conversations.set(port, conversation);
    }
    conversation.onSend(entryPoint);
  }

  onClose(target: EventTarget): void {
    this.conversations.get(target)?.close();
  }
}

/** Records messages to ports, workers and sockets. */
export const messageProbe: Probe = {
  name: 'message',
  install(recorder) {
    const messages = new Messages(recorder);
    const remotes = [
      ['MessagePort', 'postMessage', 'close'],
      ['Worker', 'postMessage', 'terminate'],
      ['WebSocket', 'send', 'close'],
    ] as const;

    return undoAll([
      precedeMessages(recorder.natives.listen, (event) => recorder.run?.delays.delayMessage?.(event)),
      patchConstructor<MessageChannel>('MessageChannel', (args, build) => {
        const channel = build(args);
        messages.connect(channel.port1, channel.port2);
        messages.connect(channel.port2, channel.port1);
        return channel;
      }),
      ...remotes.flatMap(([name, send, close]) => {
        type Remote = EventTarget & Record<typeof send | typeof close, (...args: unknown[]) => void>;
        const prototype = (Reflect.get(globalThis, name) as unknown as { prototype: Remote } | undefined)?.prototype;
        return [
          patchMethod(prototype, send, (original) => {
            return function post(...args) {
              original.apply(this, args);
              const { url, protocol } = this as Partial<WebSocket>;
              if (url !== undefined && isToolingSocket(url, protocol)) return;
              // A message sent from a render, an effect or the socket's own listener is a subscription, which never
              // ends.
              if (name === 'WebSocket' && (currentContext(recorder).starter || window.event?.target === this)) return;
              messages.onPost(this, `message to a ${name}`, args[1], post);
            };
          }),
          patchMethod(prototype, close, (original) => {
            return function (...args) {
              original.apply(this, args);
              messages.onClose(this);
            };
          }),
        ];
      }),
    ]);
  },
};
