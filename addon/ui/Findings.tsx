import { useContext, type ReactElement, type ReactNode } from 'react';
import { describeEvent } from '../trace/describe';
import type { Finding } from '../trace/finding';
import { eventById } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { CandidateEdit, EditContext } from './CandidateEdit';
import css from './findings.css?inline';
import { formatCount, plural } from './format';
import { Prose } from './Prose';
import { useStylesheet } from './use-stylesheet';

interface Props {
  trace: Trace;
  /** The event ids that are selected together. */
  group: readonly number[] | undefined;
  onSelect(events: readonly number[]): void;
}

interface Entry {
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

function entriesOf(trace: Trace): Entry[] {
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
  if (buildNote) add('plain', 'This build', buildNote);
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
  if (experiment) add('plain', 'Experiment', experiment, { note: 'what follows is not the story’s fault' });
  if (cut) add('warn', 'Cut', `${plural(cut, 'event')} past the limit left out. The counts include them.`);
  if (pending.length > 0) add('plain', 'Still pending', pendingText(trace), { events: pending });
  return entries;
}

function Advice({ term, children }: { term: string; children: ReactNode }) {
  return (
    <span className="atl-advice" data-term={term}>
      <span className="atl-muted">{term}</span> {children}
    </span>
  );
}

/** The findings, and all else that must be known before the lanes are believed. */
export function Findings({ trace, group, onSelect }: Props): ReactElement | null {
  useStylesheet(css);
  const editOf = useContext(EditContext);
  const entries = entriesOf(trace);
  if (entries.length === 0) return null;

  return (
    <ul className="atl-findings" aria-label="Findings" tabIndex={0}>
      {entries.map(({ tone, title, text, note, cause, fix, events, finding }, place) => {
        const chosen = events !== undefined && events.length === group?.length && events[0] === group[0];
        const edit = chosen && finding && editOf(finding);
        const content = (
          <>
            <strong>{title}</strong>{' '}
            <span>
              <Prose text={text} /> {note && <span className="atl-muted">({note})</span>}{' '}
              {fix && (
                <Advice term="Fix">
                  <Prose text={fix} />
                </Advice>
              )}{' '}
              {cause && chosen && (
                <Advice term="Cause">
                  <Prose text={cause} />
                </Advice>
              )}
            </span>
          </>
        );
        return (
          <li key={place} data-tone={tone}>
            {events?.length ? (
              <button type="button" className="atl-link" aria-pressed={chosen} onClick={() => onSelect(events)}>
                {content}
              </button>
            ) : (
              <div>{content}</div>
            )}
            {edit && <CandidateEdit {...edit} />}
          </li>
        );
      })}
    </ul>
  );
}
