import type { Context } from '../core/context';
import type { Recorder } from '../core/recorder';
import { startTask, type Task } from '../core/tasks';

/** A message that arrives this soon after a reply is part of that reply, such as a result after a progress message. */
const PAUSE = 120;
/** Some messages never get a reply, so the list of unanswered messages needs a limit. */
const MAX_UNANSWERED = 100;
const REPLIES = ['message', 'error'];

/** Tracks the messages sent to a worker or a socket. Each is a task until a reply arrives, which may never happen. */
export class Conversation {
  private readonly unanswered: Task[] = [];
  private latest?: { task: Task; timer?: number };

  constructor(
    private readonly recorder: Recorder,
    private readonly label: string,
  ) {}

  /** Treats the messages that arrive on `target` as replies. */
  listenTo(target: EventTarget): void {
    const { eventContexts, targetContexts } = this.recorder;
    const hear = (event: Event): Context | undefined => {
      if (REPLIES.includes(event.type) && !eventContexts.has(event)) this.onReply(event);
      return eventContexts.get(event);
    };
    targetContexts.set(target, hear);
    for (const type of REPLIES) target.addEventListener(type, hear);
  }

  onSend(entryPoint: (...args: never[]) => unknown): void {
    const { recorder, label, unanswered } = this;
    // Drop unanswered messages from earlier stories, whose replies may never arrive.
    while (unanswered[0] && (!unanswered[0].run || unanswered.length >= MAX_UNANSWERED))
      unanswered.shift()!.end('cancelled');
    const work = { openEnded: { since: recorder.run?.now() ?? 0 } };
    const task = startTask(recorder, { type: 'message', label, entryPoint, work });
    if (task) unanswered.push(task);
  }

  close(): void {
    for (const task of this.unanswered.splice(0)) task.end('cancelled');
  }

  private onReply(event: Event): void {
    const { natives, eventContexts } = this.recorder;
    const answered = this.unanswered.shift();
    const task = answered ?? this.latest?.task;
    if (!task) return;
    if (this.latest?.task !== task) this.latest?.task.end();
    natives.clearTimeout(this.latest?.timer);
    eventContexts.set(event, task.context);
    const end = task.run?.now();
    // We assume that a message gets one reply, until a second reply shows that more may follow.
    task.change(answered ? { end, outcome: 'done' } : { end: undefined, outcome: undefined, repeats: true });
    const timer = natives.setTimeout(() => {
      task.change({ end, outcome: 'done' });
      task.end();
      this.latest = undefined;
    }, PAUSE);
    this.latest = { task, timer };
  }
}
