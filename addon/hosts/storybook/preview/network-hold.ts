import type { AppRequest, Interceptor } from '../../../record/core/request';
import { NETWORK_EVENTS, type Choice, type WaitingRequest } from '../shared/network-protocol';
import type { StorySession } from './story-session';

interface Held {
  shown: WaitingRequest;
  request: AppRequest;
  /** Its response is there. */
  hasArrived: boolean;
  /** Ends this hold on it, and no other. */
  letGo(): void;
}

/** An interceptor that keeps each response back until the user decides on it in the panel. `stop` lets the rest go. */
export function holdForUser({ recorder, run, channel }: StorySession): { interceptor: Interceptor; stop(): void } {
  const waiting = new Map<string, Held>();

  const publish = () =>
    channel?.emit(NETWORK_EVENTS.waiting, JSON.stringify([...waiting.values()].map(({ shown }) => shown)));

  function decide({ id, decision }: Choice): void {
    const held = waiting.get(id);
    if (!held) return;
    waiting.delete(id);
    held.request.setHeld(false);
    // The user has the last word, also on a request that the story holds too.
    recorder.openRequests.keptBack.get(held.request)?.(decision);
    publish();
  }

  function onChoice(choice: Choice): void {
    const held = waiting.get(choice.id);
    if (!held || choice.decision === 'fail' || held.hasArrived) return decide(choice);
    // There is nothing to deliver yet, and there may never be. So it stays on the list, where it can still be failed.
    held.shown.released = true;
    publish();
  }

  const interceptor: Interceptor = (request) =>
    new Promise((resolve) => {
      const id = `${run.id}/${request.event.id}`;
      const shown: WaitingRequest = { id, method: request.method, url: run.redact(request.event.url) };
      request.setHeld(true);
      const held: Held = { shown, request, hasArrived: false, letGo: () => resolve('deliver') };
      waiting.set(id, held);
      void request.arrived.then(() => {
        held.hasArrived = true;
        if (shown.released) decide({ id, decision: 'deliver' });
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
      for (const { request, letGo } of waiting.values()) {
        request.setHeld(false);
        letGo();
      }
      waiting.clear();
      publish();
    },
  };
}
