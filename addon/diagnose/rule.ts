import type { Source, Story, TraceEvent } from '../trace/events';
import type { Advice } from './advice/advice';
import type { Changes } from './advice/change';
import type { TraceIndex } from './analysis/trace-index';

/** A finding names no more events than this, so that a loop does not fill the trace with ids. */
export const MAX_EVENTS = 200;

/** The code that a finding is about. `ignore` is matched against this. */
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
  /** Marks events as explained, so that later rules do not report symptoms of this rule's findings. */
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
  /** The line to show, if it differs from the subject's line. */
  source?: Source;
  subject: Subject;
  /** Together with the rule and the subject's file, this identifies the mistake across runs and edits. */
  name: readonly (string | undefined)[];
  /** Only this package is at fault, so this is never more than a warning. */
  library?: string;
  /** React warns about the update, but it changes nothing, so the finding is only a warning. */
  isHarmless?: boolean;
  blame?: Story;
}

export interface Rule<Id extends string> {
  id: Id;
  severity: 'warn' | 'error';
  check(context: RuleContext): Draft[];
  /**
   * The changes to the test that may fix a finding with these events. The finding's advice describes the first change.
   * A rule has no changes if the application is at fault, or if only a person can choose the fix.
   */
  changes?(index: TraceIndex, events: readonly TraceEvent[]): Changes;
}
