import { here } from '../origin';
import { patchConstructor, patchMethod } from '../patch';
import { observe } from '../recording';
import type { Scope } from '../scope';
import { eventScopes } from './inputs';

/** A port whose other end went to a worker never drains. */
const MAX_IN_FLIGHT = 1_000;

/** Schedulers, React's among them, post messages to themselves. Each message carries on its sender's scope. */
export function installMessageProbe(): void {
  const outboxes = new WeakMap<MessagePort, Scope[]>();

  function connect(from: MessagePort, to: MessagePort): void {
    const inFlight: Scope[] = [];
    outboxes.set(from, inFlight);
    to.addEventListener('message', (event) => {
      const scope = inFlight.shift();
      if (scope) eventScopes.set(event, { ...scope, carrier: true, fiber: undefined });
    });
  }

  patchConstructor<MessageChannel>('MessageChannel', (args, build) => {
    const channel = build(args);
    connect(channel.port1, channel.port2);
    connect(channel.port2, channel.port1);
    return channel;
  });

  patchMethod(MessagePort.prototype, 'postMessage', (post) => {
    return function (...args) {
      post.apply(this, args);
      const inFlight = outboxes.get(this);
      if (inFlight && inFlight.length < MAX_IN_FLIGHT) inFlight.push(observe('message', here) ?? { owner: 'tool' });
    };
  });
}
