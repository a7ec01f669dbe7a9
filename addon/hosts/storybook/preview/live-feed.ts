import type { TraceEvent } from '../../../trace/events';
import type { TracePatch } from '../../../trace/patch';
import type { Trace } from '../../../trace/trace';
import { EVENTS } from '../shared/channel-events';
import type { StorySession } from './story-session';

/** Changes go to the panel in batches. At this interval it still looks live. */
const INTERVAL = 60;
/** If source lines take longer than this to find, we first send the panel the events without them. */
const OUTLINE_AFTER = 300;

/**
 * Returns the part of an event that is safe to show without its source location. We need the location to know whether
 * to redact a state, and whether the event is Storybook's own work.
 */
function beforeLocating(event: TraceEvent): TraceEvent[] {
  if (event.kind === 'update') return [{ ...event, before: undefined, after: undefined, action: undefined }];
  return /^(phase|step|act|mount|unmount|effect)$/.test(event.kind) ? [event] : [];
}

/** Keeps the panel's copy of the trace up to date, a few times a second. */
export function feedPanel(session: StorySession): void {
  const { recorder, run, channel, exporter } = session;
  if (!channel || session.headless) return;
  let changed = new Set<TraceEvent>();
  let verdict: Partial<Trace> = {};
  let duration = 0;
  let sending = Promise.resolve();
  let timer: number | undefined;
  let isOver = false;

  function emit(head: TracePatch['head'], events: TraceEvent[]): void {
    for (const event of events) duration = Math.max(duration, event.at, ('end' in event && event.end) || 0);
    // The status is sent together with the findings, so that the panel never shows a story as passed without them.
    const patch: TracePatch = { run: run.id, head: { ...head, status: 'running', duration, ...verdict }, events };
    if (!isOver) channel!.emit(EVENTS.patch, JSON.stringify(patch));
  }

  function send(): void {
    timer = undefined;
    const live = [...changed].sort((a, b) => a.id - b.id);
    changed = new Set();
    const head = exporter.head();
    const exported = recorder.asTooling(() => exporter.events(live));
    // A large source map takes seconds to load.
    const outlining = recorder.natives.setTimeout(
      () => emit(exporter.head(), live.flatMap(beforeLocating)),
      OUTLINE_AFTER,
    );
    sending = sending.then(async () => {
      const events = await exported;
      recorder.natives.clearTimeout(outlining);
      emit(head, events);
    });
  }

  function schedule(): void {
    timer ??= recorder.natives.setTimeout(send, INTERVAL);
  }

  function resend(): void {
    changed = new Set(run.events);
    schedule();
  }

  run.on('change', (event) => {
    changed.add(event);
    schedule();
  });
  channel.on(EVENTS.resend, resend);
  run.on('end', () => {
    isOver = true;
    channel.off(EVENTS.resend, resend);
    recorder.natives.clearTimeout(timer);
  });
  // The snapshots are sent separately, in increments.
  void session.result({ snapshots: 'none' }).then((trace) => {
    const { status, pending, findings, explanation, buildNote, policy, scheduled, sources, untrustedLines } = trace;
    verdict = { status, pending, findings, explanation, buildNote, policy, scheduled, sources, untrustedLines };
    duration = Math.max(duration, trace.duration);
    // We may learn that a value is secret after sending an event that contains it.
    resend();
  });
  send();
}
