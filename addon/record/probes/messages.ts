import { here } from '../core/causes';
import { TOOLING, type Context } from '../core/context';
import { patchConstructor, patchMethod, undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';

/** A port whose other end went to a worker never drains. */
const MAX_IN_FLIGHT = 1_000;

/** Schedulers, React's among them, post messages to themselves. Each message carries on its sender's context. */
export const messageProbe: Probe = {
  name: 'message',
  install(recorder) {
    const outboxes = new WeakMap<MessagePort, Context[]>();

    function connect(from: MessagePort, to: MessagePort): void {
      const inFlight: Context[] = [];
      outboxes.set(from, inFlight);
      to.addEventListener('message', (event) => {
        const context = inFlight.shift();
        if (context) recorder.eventContexts.set(event, { ...context, unknown: false, carrier: true, fiber: undefined });
      });
    }

    return undoAll([
      patchConstructor<MessageChannel>('MessageChannel', (args, build) => {
        const channel = build(args);
        connect(channel.port1, channel.port2);
        connect(channel.port2, channel.port1);
        return channel;
      }),
      patchMethod(globalThis.MessagePort?.prototype, 'postMessage', (post) => {
        return function (...args) {
          post.apply(this, args);
          const inFlight = outboxes.get(this);
          if (!inFlight || inFlight.length >= MAX_IN_FLIGHT) return;
          inFlight.push(recorder.observe('message', () => here(recorder)) ?? TOOLING);
        };
      }),
    ]);
  },
};
