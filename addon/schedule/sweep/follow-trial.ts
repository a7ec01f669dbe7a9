// Lists a run's async work. In a trial it also holds one piece, stops the test, and then lets that piece end.
import { explained, hasOutcome } from '../../record/core/failed-results';
import { listen } from '../../record/core/patch';
import { previewError } from '../../record/core/preview-value';
import type { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import type { Decision, Spy } from '../../record/core/request';
import { Stop } from '../../record/core/stop';
import { actsOnPage } from '../../trace/queries';
import type { Trial, TrialFacts, WorkFacts } from '../../trace/trial';
import { BRIEFLY, comeToRest, THROUGH_RETRIES } from './come-to-rest';
import { emptied, filled, textsIn } from './lists';
import { countCalls, watchReports, type CallCounts } from './passed-on';
import { watchQueues } from './queued-message';
import { watchActions, type UserAction } from './user-action';
import { watchWork, type NamedWork } from './watch-work';

/** How long the real answer may take once it has been released. */
const ANSWER_TIMEOUT = 5_000;

/** A client's retries multiply those of a data library, so the delays are skipped again while attempts keep coming. */
const MAX_PASSES = 4;

interface TrialHost {
  /** Takes a snapshot of the page as it is now. */
  capture(): void;
  spies(): Spy[];
  hasOwnRoutes(): boolean;
  /** The returned function names the React libraries that have begun to run since, such as one for toasts. */
  watchLibraries?(): () => string[];
}

const isSameWork = (a: NamedWork, b: NamedWork): boolean =>
  a.facts.name === b.facts.name && a.owner === b.owner && a.topic === b.topic;

function decisionFor({ as }: Trial): Decision {
  return typeof as === 'number' ? explained(as) : as === 'offline' ? 'fail' : 'deliver';
}

/** If the machine that runs the sweep has no network, an application may leave each failure to its offline banner. */
function stayOnline(run: Recording): void {
  if (navigator.onLine) return;
  Reflect.defineProperty(navigator, 'onLine', { configurable: true, value: true });
  run.on('end', () => void Reflect.deleteProperty(navigator, 'onLine'));
}

const MAX_JSON = 200;

/** Undefined for a value that is long, has a secret or is no JSON. */
function shortJson(run: Recording, value: unknown): string | undefined {
  try {
    const json = JSON.stringify(value);
    return json.length <= MAX_JSON && run.redact(json) === json ? json : undefined;
  } catch {
    return undefined;
  }
}

export class TrialRun {
  readonly work: WorkFacts[];
  /** Set once the work has begun. It has no `end` if the run ended too early. */
  facts?: TrialFacts;
  /** Resolves when the trial is over, if it has begun. */
  readonly ended: Promise<void>;
  private end!: () => void;
  private first?: NamedWork;
  /** The later copies of the work, and its retries. */
  private readonly copies: NamedWork[] = [];
  /** For each press of Enter: its element, if that could be used again at once. */
  private readonly enters = new Map<number, string | undefined>();
  private release!: (decision: Decision) => void;
  private readonly released = new Promise<Decision>((resolve) => (this.release = resolve));
  private isReleased = false;
  private isRepeating = false;
  private isAbandoned = false;
  private result: unknown;
  private readonly callsAtStart: CallCounts;

  constructor(
    private readonly recorder: Recorder,
    private readonly run: Recording,
    private readonly trial: Trial | undefined,
    private readonly host: TrialHost,
  ) {
    this.callsAtStart = countCalls(host.spies());
    this.ended = new Promise((resolve) => (this.end = resolve));
    const actionBehind = trial && watchActions(recorder, run, (enter) => this.onEnter(enter), host.capture);
    if (trial) Object.assign(run, { stop: new Stop(), experiment: `${trial.name} is tried by act-timeline failures` });
    this.work = watchWork(run, (named) => {
      const { name, nth } = named.facts;
      if (trial && !this.first && name === trial.name && nth === trial.nth)
        this.begin(named, actionBehind!(named.work.event));
      return this.decide(named);
    });
    // Otherwise a cache that outlives the run would wait forever.
    run.on('end', () => this.release('fail'));
  }

  /** Resolves when the trial is over, or when it is clear that the work does not begin any more. */
  async afterTest(): Promise<void> {
    if (!this.trial) return;
    if (!this.first) await comeToRest(this.recorder, this.run, 0, BRIEFLY);
    if (this.first) await this.ended;
  }

  private begin(first: NamedWork, action: UserAction | undefined): void {
    const { recorder, run } = this;
    this.first = first;
    this.facts = { event: first.work.event.id, before: action?.after };
    run.stop!.isStopping = true;
    void recorder
      .asTooling(() => this.perform(first, this.facts!, action))
      .catch((error: unknown) => run.reportFault('trial', error))
      .then(this.end);
  }

  private decide(named: NamedWork): Promise<Decision> | undefined {
    const { work, facts } = named;
    const isTried = this.first !== undefined && isSameWork(named, this.first);
    // The repeated action may write other things too.
    if (!isTried && !(this.isRepeating && facts.kind === 'write')) return undefined;
    if (isTried && named !== this.first) this.copies.push(named);
    work.isKeptFromServer = facts.kind === 'write' || decisionFor(this.trial!) !== 'deliver';
    const { rewrite } = work;
    const { as } = this.trial!;
    work.rewrite = (body) => {
      this.result = rewrite!(body);
      return as === 'empty' ? emptied(body) : as === 'filled' ? filled(body) : body;
    };
    work.setHeld(!this.isReleased);
    return this.released.then((decision) => (work.setHeld(false), decision));
  }

  /** The id of the last event, for which there is now a snapshot. */
  private mark(): number | undefined {
    const { recorder, run } = this;
    if (this.isAbandoned || run.stop!.isCleanedUp || recorder.run !== run || run.acts.length > 0) return undefined;
    this.host.capture();
    return run.events.length;
  }

  private async perform(first: NamedWork, facts: TrialFacts, action: UserAction | undefined): Promise<void> {
    const { recorder, run } = this;
    const { as } = this.trial!;
    const lastAction = run.events.findLast((step) => step.kind === 'step' && actsOnPage(step) && step.id < facts.event);
    await comeToRest(recorder, run, lastAction?.id ?? 0, BRIEFLY);
    facts.held = this.mark();
    if (facts.held === undefined) return;
    facts.repeatable = action?.key ? this.enters.get(action.key) : action?.describe();
    facts.key = action?.key;
    const { instance } = first.work.event;
    if (instance && recorder.react!.isOuterProvider(instance)) facts.ofWrapper = true;
    if (this.host.hasOwnRoutes()) facts.ownRoutes = true;
    if (as === 'repeat' && facts.repeatable) await this.repeat(first, facts, action!);
    else if (as !== 'repeat' && as !== 'held') await this.answer(first, facts);
    facts.end = this.mark();
  }

  /** A key that is held down repeats before any timer has fired, and perhaps before the work has begun. */
  private onEnter(enter: UserAction): void {
    this.recorder.natives.afterMicrotasks(() => {
      this.enters.set(enter.key!, enter.describe());
      if (enter.key === this.trial!.key && enter.describe()) this.actAgain(enter);
    });
  }

  private actAgain(action: UserAction): void {
    this.isRepeating = true;
    this.recorder.contexts.within({ owner: 'app', run: this.run.key, byUser: true }, action.repeat);
  }

  private async repeat(first: NamedWork, facts: TrialFacts, action: UserAction): Promise<void> {
    const { recorder, run, copies } = this;
    const earlier = action.key ? 0 : copies.length;
    if (!action.key) this.actAgain(action);
    await comeToRest(recorder, run, facts.held!, BRIEFLY);
    const again = copies.slice(earlier);
    if (again.length > 0) facts.again = again.some(({ data }) => data === first.data) ? 'same' : 'different';
  }

  private async answer(first: NamedWork, facts: TrialFacts): Promise<void> {
    const { recorder, run, host } = this;
    const decision = decisionFor(this.trial!);
    const fails = decision !== 'deliver';
    const reported = watchReports(run, host.spies, first.owner, this.callsAtStart);
    const libraries = host.watchLibraries?.();
    const isQueued = fails ? watchQueues(recorder, run) : undefined;
    const retried = fails ? first.work.event : undefined;
    const textBefore = document.body.textContent ?? '';
    const onError = (event: Event): void => {
      facts.thrown ??= previewError((event as ErrorEvent).error ?? (event as ErrorEvent).message, run.secrets);
    };
    run.on('end', listen(window, 'error', onError));
    stayOnline(run);
    this.isReleased = true;
    this.release(decision);
    // A mock may answer after a timer of its own, which is skipped too.
    await comeToRest(recorder, run, facts.event - 1, BRIEFLY, retried);
    let timer: number | undefined;
    const gaveUp = new Promise<void>((resolve) => (timer = recorder.natives.setTimeout(resolve, ANSWER_TIMEOUT)));
    await Promise.race([first.work.ended, gaveUp.then(() => (this.isAbandoned = true))]);
    recorder.natives.clearTimeout(timer);
    for (let pass = 1, seen = -1; pass <= MAX_PASSES && seen < this.copies.length; pass++) {
      seen = fails ? this.copies.length : Infinity;
      await comeToRest(recorder, run, facts.held!, fails ? THROUGH_RETRIES : [], retried);
    }
    const { passedTo = isQueued?.() ? 'a list of messages in a store' : undefined, woken = [] } = reported();
    Object.assign(facts, { passedTo, woken: [...woken, ...(libraries?.() ?? [])] });
    const [text, given] = [document.body.textContent ?? '', textsIn([...first.args]).join()];
    const isNew = (part: string): boolean => text.includes(part) && !textBefore.includes(part) && !given.includes(part);
    if (typeof this.result === 'string' || textsIn(this.result).some(isNew)) facts.bringsText = true;
    if (!first.facts.kind && hasOutcome(this.result)) facts.hasOutcome = true;
    if (!Object.is(filled(this.result), this.result)) facts.hasBlanks = true;
    if (this.trial!.as === 'empty') facts.emptied = shortJson(run, emptied(this.result));
  }
}
