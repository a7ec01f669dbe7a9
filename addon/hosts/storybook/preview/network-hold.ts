import type { AppRequest, AppWork, Decision, WorkInterceptor } from '../../../record/core/request';
import { NETWORK_EVENTS, type Choice, type WaitingRequest } from '../shared/network-protocol';
import type { StorySession } from './story-session';

interface Held {
  shown: WaitingRequest;
  request: AppWork;
  /** The response has arrived. */
  hasArrived: boolean;
  /** Releases this hold on the request. Any other hold on it stays. */
  resume(decision?: Decision): void;
}

/** An interceptor that holds each response until the user decides on it in the panel. `stop` releases the rest. */
export function holdForUser({ recorder, run, channel }: StorySession): { interceptor: WorkInterceptor; stop(): void } {
  const waiting = new Map<string, Held>();

  const publish = () =>
    channel?.emit(NETWORK_EVENTS.waiting, JSON.stringify([...waiting.values()].map(({ shown }) => shown)));

  function decide({ id, decision }: Choice): void {
    const held = waiting.get(id);
    if (!held) return;
    waiting.delete(id);
    held.request.setHeld(false);
    // The user's decision wins, even if the story also holds this request.
    (recorder.openRequests.keptBack.get(held.request as AppRequest) ?? held.resume)(decision);
    publish();
  }

  function onChoice(choice: Choice): void {
    const held = waiting.get(choice.id);
    if (!held || choice.decision === 'fail' || held.hasArrived) return decide(choice);
    // The response has not arrived and may never arrive, so the request stays listed and the user can still fail it.
    held.shown.released = true;
    publish();
  }

  const interceptor: WorkInterceptor = (request) =>
    new Promise((resolve) => {
      const id = `${run.id}/${request.event.id}`;
      const { event } = request;
      const [method, url] = event.kind === 'request' ? [event.method, event.url] : ['', event.label];
      const shown: WaitingRequest = { id, method, url: run.redact(url) };
      request.setHeld(true);
      const held: Held = { shown, request, hasArrived: false, resume: (decision = 'deliver') => resolve(decision) };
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
  // After a reload, the panel still lists the requests that the old page held.
  publish();

  return {
    interceptor,
    stop() {
      channel?.off(NETWORK_EVENTS.decide, onChoice);
      channel?.off(NETWORK_EVENTS.resend, publish);
      // Otherwise a cache that outlives the story would wait for these requests forever.
      for (const { request, resume } of waiting.values()) {
        request.setHeld(false);
        resume();
      }
      waiting.clear();
      publish();
    },
  };
}
