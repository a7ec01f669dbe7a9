import type { Interceptor, Decision } from '../../../record/core/request';
import { NETWORK_EVENTS, type Choice, type WaitingRequest } from '../shared/network-protocol';
import type { StorySession } from './story-session';

/** An interceptor that keeps each response back until the user decides on it in the panel. `stop` lets the rest go. */
export function holdForUser({ run, channel }: StorySession): { interceptor: Interceptor; stop(): void } {
  const waiting = new Map<string, { request: WaitingRequest; decide(decision: Decision): void }>();

  const publish = () =>
    channel?.emit(NETWORK_EVENTS.waiting, JSON.stringify([...waiting.values()].map(({ request }) => request)));

  const onChoice = ({ id, decision }: Choice) => {
    const held = waiting.get(id);
    if (!held) return;
    waiting.delete(id);
    held.decide(decision);
    publish();
  };

  const interceptor: Interceptor = (request) =>
    new Promise((resolve) => {
      const id = `${run.id}/${request.event.id}`;
      request.setHeld(true);
      waiting.set(id, {
        request: { id, method: request.method, url: run.redact(request.event.url) },
        decide(decision) {
          request.setHeld(false);
          resolve(decision);
        },
      });
      publish();
      void request.ended.then(() => waiting.delete(id) && publish());
    });

  channel?.on(NETWORK_EVENTS.decide, onChoice);
  channel?.on(NETWORK_EVENTS.resend, publish);
  // After a reload the panel still lists what the old page held.
  publish();

  return {
    interceptor,
    stop() {
      channel?.off(NETWORK_EVENTS.decide, onChoice);
      channel?.off(NETWORK_EVENTS.resend, publish);
      // A cache that outlives the story would otherwise wait for these for ever.
      for (const id of [...waiting.keys()]) onChoice({ id, decision: 'deliver' });
    },
  };
}
