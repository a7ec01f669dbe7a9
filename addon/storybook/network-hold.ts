import type { Gate, Ruling } from '../record/api';
import { NETWORK_EVENTS, type Decision, type WaitingRequest } from './network-protocol';
import type { Session } from './session';

/** A gate that keeps each answer back until a person decides on it in the panel. `stop` lets the rest go. */
export function holdForPerson({ run, channel }: Session): { gate: Gate; stop(): void } {
  const waiting = new Map<string, { request: WaitingRequest; rule(ruling: Ruling): void }>();

  const publish = () =>
    channel?.emit(NETWORK_EVENTS.waiting, JSON.stringify([...waiting.values()].map(({ request }) => request)));

  const decide = ({ id, ruling }: Decision) => {
    const held = waiting.get(id);
    if (!held) return;
    waiting.delete(id);
    held.rule(ruling);
    publish();
  };

  const gate: Gate = (exchange) =>
    new Promise((resolve) => {
      const id = `${run.id}/${exchange.event.id}`;
      exchange.setHeld(true);
      waiting.set(id, {
        request: { id, method: exchange.method, url: run.redact(exchange.event.url) },
        rule(ruling) {
          exchange.setHeld(false);
          resolve(ruling);
        },
      });
      publish();
      void exchange.ended.then(() => waiting.delete(id) && publish());
    });

  channel?.on(NETWORK_EVENTS.decide, decide);
  channel?.on(NETWORK_EVENTS.resend, publish);
  // After a reload the panel still lists what the old page held.
  publish();

  return {
    gate,
    stop() {
      channel?.off(NETWORK_EVENTS.decide, decide);
      channel?.off(NETWORK_EVENTS.resend, publish);
      // A cache that outlives the story would otherwise wait for these for ever.
      for (const id of [...waiting.keys()]) decide({ id, ruling: 'deliver' });
    },
  };
}
