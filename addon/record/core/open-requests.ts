import type { Natives } from './natives';
import type { Recording } from './recording';
import type { AppRequest, Decision } from './request';

/** We keep only the latest few requests, so that a request that never ends does not stay in memory. */
const MAX_UNFINISHED = 10;
/** A released request may have no answer at all, and must not delay the next story for long. */
const RELEASE_TIMEOUT = 250;

/** The unfinished requests of this run and of earlier runs. */
export class OpenRequests {
  /** The requests whose response an interceptor is holding, each with the function that releases it. */
  readonly keptBack = new Map<AppRequest, (decision: Decision) => void>();
  /** The requests that have been sent, but have not reached a mock yet. */
  readonly unclaimed = new Set<AppRequest>();
  private readonly latest = new Set<AppRequest>();

  add(request: AppRequest): void {
    if (this.latest.add(request).size > MAX_UNFINISHED) this.latest.delete(this.latest.values().next().value!);
  }

  delete(request: AppRequest): void {
    for (const open of [this.latest, this.keptBack, this.unclaimed]) open.delete(request);
  }

  /** Records requests that earlier stories left open. They can fail this story if a shared cache still awaits them. */
  recordLeftovers(run: Recording): void {
    for (const { context } of this.latest) {
      const { leftover } = context;
      if (!leftover || leftover.mount === run.key.mount || run.leaks.has(leftover)) continue;
      const { mount, label, component, site, secrets } = leftover;
      run.secrets.include(secrets);
      run.add('leak', { at: 0, story: mount.story, work: 'request', label, component }, site);
    }
  }

  /**
   * Releases the responses that are still held, without recording them, before the story unmounts. Otherwise later
   * stories would hang: a shared cache waits for them, and React holds all transitions while any action is running.
   */
  async releaseAll(natives: Natives): Promise<void> {
    if (this.keptBack.size === 0) return;
    const ended = [...this.keptBack].map(([request, decide]) => {
      Object.assign(request.context, { leftover: undefined, stale: true });
      decide('deliver');
      return request.ended;
    });
    this.keptBack.clear();
    await Promise.race([Promise.all(ended), natives.sleep(RELEASE_TIMEOUT)]);
    // Give the application time to read the body, and React time to render.
    await natives.sleep(5);
  }
}
