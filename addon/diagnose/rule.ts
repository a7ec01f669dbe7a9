import type { Source, Story, TraceEvent } from '../trace/events';
import type { Advice } from './advice/advice';
import type { Changes } from './advice/change';
import type { TraceIndex } from './analysis/trace-index';

/** A finding names no more events than this, so that a loop does not fill the trace with ids. */
export const MAX_EVENTS = 200;

/** Whose mistake something is, as far as `ignore` is concerned. */
export interface Subject {
  component?: string;
  source?: Source;
  package?: string;
}

export interface RuleContext extends TraceIndex {
  /** The longest that the settle window could stay open. */
  readonly settle: number;
  /** No earlier rule has accounted for this event, and `ignore` does not cover it. */
  isOpen(event: TraceEvent): boolean;
  /** Keeps later rules from reporting what fixing this rule's findings will fix as well. */
  claim(events: Iterable<TraceEvent>): void;
}

/** A finding as a rule returns it, before the story's parameters apply. */
export interface Draft {
  message: string;
  /** The most important first. */
  events: readonly (TraceEvent | undefined)[];
  count: number;
  cause: string | undefined;
  fix: Advice;
  /** The line to show, if that is not the subject's. */
  source?: Source;
  subject: Subject;
  /** With the rule and the subject's file, names the mistake across runs and edits. */
  name: readonly (string | undefined)[];
  /** Only this package is at fault, so this is never more than a warning. */
  library?: string;
  /** React warns of it, but it changes nothing, so this too is only a warning. */
  isHarmless?: boolean;
  blame?: Story;
}

export interface Rule<Id extends string> {
  id: Id;
  severity: 'warn' | 'error';
  check(context: RuleContext): Draft[];
  /**
   * The changes to the test that may repair a finding with these events. The finding's advice is the first of them in
   * words. A rule has none if the application is at fault, or if only a person can choose.
   */
  changes?(index: TraceIndex, events: readonly TraceEvent[]): Changes;
}
