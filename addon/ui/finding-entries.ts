import { describeEvent, describeUntrusted } from '../trace/describe';
import type { Finding } from '../trace/finding';
import { eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { formatCount, plural } from './format';

export interface Entry {
  tone: 'error' | 'warn' | 'plain';
  title: string;
  text: string;
  note?: string;
  cause?: string;
  fix?: string;
  events?: readonly number[];
  finding?: Finding;
}

function pendingText(trace: Trace): string {
  const named = trace.pending.slice(0, 3).flatMap((id) => eventById(trace, id) ?? []);
  const more = trace.pending.length - named.length;
  const list = [...named.map(describeEvent), ...(more > 0 ? [`${formatCount(more)} more`] : [])].join(', ');
  return `When the settle window closed: ${list}.`;
}

/** The findings, and all else that must be known before the lanes are believed. */
export function entriesOf(trace: Trace): Entry[] {
  const { unobserved, policy, explanation, buildNote, findings, experiment, cut, pending } = trace;
  const entries: Entry[] = [];
  const add = (tone: Entry['tone'], title: string, text: string, rest?: Partial<Entry>) =>
    entries.push({ tone, title, text, ...rest });

  for (const { reason, fix } of unobserved) add('warn', 'Not observed', reason, { fix });
  for (const mistake of policy?.mistakes ?? []) add('error', 'Parameters', mistake);
  if (explanation) add('error', 'Why it failed', explanation.message, { events: explanation.events });
  else if (trace.status === 'failed') {
    const error = trace.events.find((event) => event.kind === 'error' && event.type !== 'caught');
    if (error?.kind === 'error') add('error', 'Failed', error.message.split('\n', 1)[0]!, { events: [error.id] });
  }
  for (const finding of findings) {
    const { severity, rule, message, count = 1, cause, fix, events, blame } = finding;
    const notes = [
      count > 1 && `${formatCount(count)} times`,
      severity === 'warn' && 'warning',
      policy?.expect?.includes(rule) && 'expected',
      blame && `started by ${blame.title} / ${blame.name}`,
    ];
    add(severity, rule, message, { cause, fix, events, finding, note: notes.filter(Boolean).join(', ') });
  }
  for (const file of trace.untrustedLines ?? []) add('plain', 'Source map', describeUntrusted(file));
  if (buildNote) add('plain', 'This build', buildNote);
  if (experiment) add('plain', 'Experiment', experiment, { note: 'what follows is not the story’s fault' });
  if (cut) add('warn', 'Cut', `${plural(cut, 'event')} past the limit left out. The counts include them.`);
  if (pending.length > 0) add('plain', 'Still pending', pendingText(trace), { events: pending });
  return entries;
}
