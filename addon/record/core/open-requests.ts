import type { Natives } from './natives';
import type { Recording } from './recording';
import type { AppRequest, Decision } from './request';

/** A request that never ends must not be kept for good, so only the latest few are. */
const MAX_UNFINISHED = 10;
/** A released request may have no answer at all, and must not delay the next story for long. */
const LET_GO_TIMEOUT = 250;

/** The requests that have not ended, of this run and earlier ones. */
export class OpenRequests {
  /** Those whose response an interceptor keeps back, each with the function that lets it go. */
  readonly keptBack = new Map<AppRequest, (decision: Decision) => void>();
  /** Those that have gone out, and that no mock has been asked about yet. */
  readonly unclaimed = new Set<AppRequest>();
  private readonly latest = new Set<AppRequest>();

  add(request: AppRequest): void {
    if (this.latest.add(request).size > MAX_UNFINISHED) this.latest.delete(this.latest.values().next().value!);
  }

  delete(request: AppRequest): void {
    for (const open of [this.latest, this.keptBack, this.unclaimed]) open.delete(request);
  }

  /** A request that an earlier story left open can be why this one failed: a shared cache is still waiting for it. */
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
   * Lets the responses that are still kept back through, unrecorded, before the story unmounts. Left open, they would
   * hang later stories: a shared cache waits for them, and React holds all transitions while any action is running.
   */
  async letGo(natives: Natives): Promise<void> {
    if (this.keptBack.size === 0) return;
    const ended = [...this.keptBack].map(([request, decide]) => {
      Object.assign(request.context, { leftover: undefined, stale: true });
      decide('deliver');
      return request.ended;
    });
    this.keptBack.clear();
    await Promise.race([Promise.all(ended), natives.sleep(LET_GO_TIMEOUT)]);
    // For the body, and for React.
    await natives.sleep(5);
  }
}
