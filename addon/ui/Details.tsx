import { Fragment, useContext, useRef, type ReactElement } from 'react';
import { placesOf } from '../trace/code';
import { describeEvent, formatMs } from '../trace/describe';
import type { TraceEvent } from '../trace/events';
import type { Finding } from '../trace/finding';
import { causeChain, causeOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { CandidateEdit, EditContext } from './CandidateEdit';
import { Code } from './Code';
import css from './details.css?inline';
import { factsOf } from './facts';
import { Prose } from './Prose';
import { useStylesheet } from './use-stylesheet';
import { VerdictLabel } from './VerdictLabel';
import { VERDICT_KEY } from './verdicts';

interface Props {
  trace: Trace;
  event: TraceEvent;
  /** The finding that the event is part of. */
  finding?: Finding;
  onSelect(event: TraceEvent): void;
}

/** A loop's chain can be as long as the trace, so the pane lists only the nearest causes. */
const MAX_LINKS = 12;

/** Whether a chain of causes is complete: it starts at the story itself, at the user, or at an earlier story. */
const isOrigin = (event: TraceEvent) =>
  event.kind === 'phase' || event.kind === 'leak' || (event.kind === 'input' && event.person === true);

/** One event: its code, its value change and its causes. */
export function Details({ trace, event, finding, onSelect }: Props): ReactElement {
  useStylesheet(css);
  const editOf = useContext(EditContext);
  const edit = finding && editOf(finding);
  const editSection = useRef<HTMLElement>(null);
  const { source, test } = placesOf(trace, event, finding?.events[0] === event.id ? finding.source : undefined);
  const chain = causeChain(trace, event, MAX_LINKS);
  const earlier = causeOf(trace, chain[0]!);
  const linkTo = (target: TraceEvent, text: string) => (
    <button type="button" className="atl-link" onClick={() => onSelect(target)}>
      <Prose text={text} />
    </button>
  );

  function showEdit() {
    const section = editSection.current!;
    section.focus({ preventScroll: true });
    section.scrollIntoView({ block: 'nearest' });
  }

  return (
    <div className="atl-details">
      <p className="atl-details-title">
        <strong>
          <Prose text={describeEvent(event)} />
        </strong>{' '}
        <span className="atl-muted">at {formatMs(event.at)}</span>{' '}
        {event.kind === 'update' && (
          <span title={VERDICT_KEY[event.verdict].meaning}>
            <VerdictLabel verdict={event.verdict} />
          </span>
        )}
        {edit && 'diff' in edit && (
          <button type="button" className="atl-link atl-details-pointer" onClick={showEdit}>
            Candidate edit <span aria-hidden="true">↓</span>
          </button>
        )}
      </p>
      {edit && 'whyNone' in edit && <p className="atl-details-no-edit atl-muted">No candidate edit: {edit.whyNone}.</p>}
      {(source ?? test) && (
        <div className="atl-details-code">
          {source && <Code trace={trace} source={source} title="Source" />}
          {test && <Code trace={trace} source={test} title="Test" />}
        </div>
      )}
      <dl>
        {factsOf(trace, event).map(({ term, text, code, event: other }) => (
          <Fragment key={term}>
            <dt>{term}</dt>
            <dd data-term={term}>{other ? linkTo(other, text) : code ? <code>{text}</code> : text}</dd>
          </Fragment>
        ))}
      </dl>
      {(chain.length > 1 || !isOrigin(event)) && (
        <dl>
          <dt>Cause</dt>
          <dd>
            <ol className="atl-chain" aria-label="Cause chain">
              {earlier && <li>{linkTo(earlier, 'earlier causes…')}</li>}
              {!earlier && !isOrigin(chain[0]!) && <li className="atl-muted">unknown</li>}
              {chain.map((link) => (
                <li key={link.id}>
                  {link === event ? <Prose text={describeEvent(link)} /> : linkTo(link, describeEvent(link))}
                </li>
              ))}
            </ol>
          </dd>
        </dl>
      )}
      {edit && 'diff' in edit && (
        <section ref={editSection} className="atl-details-edit" tabIndex={-1}>
          <h2>Candidate edit</h2>
          <CandidateEdit {...edit} />
        </section>
      )}
    </div>
  );
}
