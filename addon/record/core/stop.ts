// A trial needs a page that the test leaves alone, so it stops the test at the step that it has reached.
import type { EventOf } from '../../trace/events';
import { actsOnPage } from '../../trace/queries';
import { isPromise } from './is-promise';

export const stopError = (): Error => new Error('Act Timeline stopped this test to look at the page.');

export class Stop {
  /** From now on, no action begins and no wait ends. */
  isStopping = false;
  /** The page has been unmounted since, as it is at once when a hook fails. */
  isCleanedUp = false;
  /** How many calls of user-event are still sending their events. */
  actions = 0;
  /** The steps that have been stopped hang, unless this is called. */
  fail!: () => void;
  private hasRendered = false;
  private readonly failed = new Promise<never>((_, reject) => (this.fail = () => reject(stopError())));

  constructor() {
    this.failed.catch(() => {});
  }

  /** Makes the test's call, unless it would change the page after the stop. */
  call<Result>(step: EventOf<'step'>, call: () => Result): Result {
    const { type } = step;
    // A router's first loader, or a prefetch, begins before there is a page.
    const isFirstRender = type === 'render' && !this.hasRendered;
    this.hasRendered ||= isFirstRender;
    const isRefused = this.isStopping && !isFirstRender && (actsOnPage(step) || type === 'timers');
    // React renders nothing until an `act` has ended without an error, so a step inside one neither hangs nor throws.
    const isInAct = step.act !== undefined;
    if (isRefused && isInAct) return (type === 'user-event' ? Promise.resolve() : undefined) as Result;
    if (isRefused && type === 'user-event') return this.failed.then() as Result;
    if (isRefused) throw stopError();
    const result = call();
    if (!isPromise(result)) return result;
    const weight = Number(type === 'user-event');
    this.actions += weight;
    const hangs = (): boolean => this.isStopping && !isInAct;
    const ended = result.finally(() => ((this.actions -= weight), hangs() ? this.failed : undefined));
    return Promise.race([ended, this.failed]) as Result;
  }
}
