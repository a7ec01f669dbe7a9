// A test that checks that something is absent usually has a neighbour in which it is there. That neighbour shows what the
// thing has to wait for, which the test itself cannot.
import type { Check, EventOf, TraceEvent } from '../../trace/events';
import { actsOnPage, causeChain, eventById, eventsOf, passesEarly } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { isAsyncWork, sourcesOf, subjectOf, workKey } from './across-tests';
import { Placeholders } from './placeholders';
import { MAX_CHAIN } from './chains';
import { isTestCode } from './triggers';

/** The causes of a commit since the test's own code, the earliest first. */
function chainOf(trace: Trace, id: number | undefined): TraceEvent[] {
  const commit = eventById(trace, id);
  const first = eventById(trace, commit?.cause);
  // A commit may begin with a library's update, such as a ripple, which is not what has changed the page.
  const isOwn = (one: TraceEvent): boolean => one.kind === 'update' && one.commit === id && !one.package;
  const event = (first?.kind === 'update' && first.package && trace.events.find(isOwn)) || commit;
  const chain = event ? causeChain(trace, event, MAX_CHAIN) : [];
  return chain.slice(chain.findLastIndex(isTestCode) + 1);
}

/** Whether React rendered this update before the test's action returned. */
function isSynchronous(trace: Trace, update: EventOf<'update'>): boolean {
  const scope = eventById(trace, update.act);
  return update.type === 'root' || (scope?.kind === 'act' && !scope.async);
}

const isLater = (trace: Trace, event: TraceEvent): boolean =>
  isAsyncWork(event) || (event.kind === 'update' && !isSynchronous(trace, event));

/** The async work that led to a commit. */
const bringersOf = (trace: Trace, commit: number | undefined): TraceEvent[] =>
  chainOf(trace, commit).filter((event) => isLater(trace, event));

/** An action that is awaited lets promises finish, so a call that it brings says nothing about an action that is not. */
export function afterAction(trace: Trace, action: EventOf<'step'> | undefined, subject: string): string {
  const scope = eventById(trace, action?.act);
  return action?.type === 'user-event' || (scope?.kind === 'act' && scope.async) ? `awaited ${subject}` : subject;
}

/** What the passing tests of one file have shown. Things are named by `subjectOf`, and work by `sourcesOf`. */
export class OtherTests {
  /** The things that were there as soon as an action had returned. */
  readonly atOnce = new Set<string>();
  /** Those of them that were still there after async work had changed the screen. */
  readonly staying = new Set<string>();
  /** The things that came later, each with the work that brought it. */
  readonly later = new Map<string, Set<string>>();
  /** A thing, and the work that brought the part of the page around it. */
  readonly around = new Set<string>();
  /** For each piece of work that ended before the cleanup, whether it has ever led to an update. */
  readonly setsState = new Map<string, boolean>();
  /** The work beside which a test has found an element that the work did not bring. */
  readonly unneeded = new Set<string>();
  readonly placeholders = new Placeholders();

  learn(trace: Trace): void {
    if (trace.status !== 'passed') return;
    const end = trace.events.find((event) => event.kind === 'phase' && event.name === 'settling');
    const results = this.learnWork(trace, end?.at ?? 0);
    const steps = eventsOf(trace, 'step').filter(({ id }) => id < (end?.id ?? Infinity));
    const checks = steps.flatMap((step) => step.checks ?? []);
    const elements = checks.filter(({ of, absent, name }) => of === 'element' && !absent && name);
    const needs = elements.map((check) => this.learnElement(trace, check, results));
    this.learnCalls(trace);
    this.placeholders.learn(trace, end?.id ?? Infinity, (commit) => bringersOf(trace, commit).flatMap(sourcesOf));
    // A test that checks an absence may be a faulty one.
    if (checks.some(passesEarly)) return;
    const all = trace.events.filter((event) => isLater(trace, event)).flatMap(sourcesOf);
    for (const key of all) if (needs.some((needed) => !needed.includes(key))) this.unneeded.add(key);
  }

  /** Returns the ids of the commits in which async work changed the screen. */
  private learnWork(trace: Trace, end: number): number[] {
    const results: number[] = [];
    const works = new Map<number, TraceEvent>();
    for (const event of trace.events) {
      const work = works.get(event.cause ?? 0);
      if (isAsyncWork(event) && (event.end ?? end) < end && event.outcome !== 'cleared')
        this.setsState.set(workKey(event), this.setsState.get(workKey(event)) ?? false);
      if (isAsyncWork(event) || (work && !isTestCode(event))) works.set(event.id, isAsyncWork(event) ? event : work!);
      if (work && (event.kind === 'update' || event.kind === 'dropped' || isAsyncWork(event)))
        this.setsState.set(workKey(work), true);
      if (work && event.kind === 'commit' && (event.shown ?? event.hidden)) results.push(event.id);
    }
    return results;
  }

  private learnCalls(trace: Trace): void {
    let hasYielded = false;
    let action: EventOf<'step'> | undefined;
    for (const event of trace.events) {
      if ((event.kind === 'act' && event.async) || (event.kind === 'timer' && event.sleep)) hasYielded = true;
      if (event.kind !== 'step') continue;
      if (actsOnPage(event)) [hasYielded, action] = [false, event];
      for (const check of event.checks?.filter(({ of, absent }) => of === 'call' && !absent) ?? []) {
        if (event.polled) this.cameLater(check, []);
        else if (!hasYielded) this.atOnce.add(afterAction(trace, action, subjectOf(check)));
      }
      hasYielded ||= /^(wait|timers|toolkit)$/.test(event.type);
    }
  }

  /** Returns the work that brought the element, or the part of the page around it. */
  private learnElement(trace: Trace, check: Check, results: number[]): string[] {
    // A click may show the element at once, in a part of the page that had to load first.
    const outer = bringersOf(trace, check.insideOf);
    for (const work of outer.filter(isAsyncWork)) this.around.add(`${subjectOf(check)} ${workKey(work)}`);
    const own = bringersOf(trace, check.shownBy);
    if (own.length > 0) this.cameLater(check, own);
    else if (chainOf(trace, check.shownBy).length > 0) {
      this.atOnce.add(subjectOf(check));
      if (results.some((id) => check.shownBy! < id && id <= check.after)) this.staying.add(subjectOf(check));
    }
    return [...outer, ...own].flatMap(sourcesOf);
  }

  private cameLater(check: Check, work: TraceEvent[]): void {
    const keys = work.flatMap(sourcesOf);
    // A query for any element of a role would have found this one too.
    const role = /^ByRole\("\w+"(?=,)/.exec(check.name ?? '')?.[0];
    for (const subject of [check, ...(role ? [{ ...check, name: `${role})` }] : [])].map(subjectOf))
      this.later.set(subject, new Set([...(this.later.get(subject) ?? []), ...keys]));
  }
}
