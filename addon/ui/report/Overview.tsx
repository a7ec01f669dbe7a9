import type { ReactElement, ReactNode } from 'react';
import { CoverageTable } from './CoverageTable';
import { filtered } from './filter';
import { Findings } from './Findings';
import { Glossary } from './Glossary';
import { Failures, Hunt, OtherProblems, Suspects } from './Problems';
import { hasTrouble, type Report } from './report';
import { StoryTable } from './StoryTable';
import { useQuery } from './use-query';
import { CAUSES, headline, STATUS_LABELS, STATUS_MEANINGS, tally } from './wording';

const Section = ({ title, children }: { title: string; children: ReactNode }) => (
  <section aria-label={title}>
    <h2>{title}</h2>
    {children}
  </section>
);

/** The report's first page, in the order of the terminal's summary. `gone` names what a link has not led to. */
export function Overview({ report: whole, gone }: { report: Report; gone?: string }): ReactElement {
  const { startedAt, notes } = whole;
  const [text, setText] = useQuery('filter');
  const [wanted, setStatus] = useQuery('status');
  const statuses = tally(whole.results);
  const status = statuses.some((each) => each.status === wanted) ? wanted : '';
  const report = filtered(whole, text, status);
  const { results, files, races, broken, unfinished, suspects, coverage = [] } = report;
  const troubled = results.filter(hasTrouble);
  const failed = troubled.filter((result) => result.status === 'failed');
  const hunted = races.length + broken.length + unfinished.length;
  const others = troubled.length - failed.length + report.unread.length + report.gone.length + suspects.length;

  return (
    <main>
      <header>
        <h1>Act Timeline</h1>
        <p>
          {headline(whole)}{' '}
          {startedAt && <span className="atl-muted">Run on {new Date(startedAt).toLocaleString()}.</span>}
        </p>
      </header>
      {gone !== undefined && (
        <p role="alert" className="report-notice">
          {gone} is not in this report. It was renamed, deleted or repaired, or it did not run.
        </p>
      )}
      <div className="report-filters" role="search">
        {statuses.map((each) => (
          <button
            key={each.status}
            type="button"
            className="atl-button"
            title={STATUS_MEANINGS[each.status]}
            aria-pressed={each.status === status}
            onClick={() => setStatus(each.status === status ? '' : each.status)}
          >
            <b data-tone={each.status}>{each.count.toLocaleString('en-US')}</b> {STATUS_LABELS[each.status]}
          </button>
        ))}
        <input
          type="search"
          className="atl-field"
          aria-label="Filter by words in a name, finding, error or race"
          placeholder="Filter by words in a name, finding, error or race"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </div>
      <Glossary />
      {notes.map((note) => (
        <p key={note} className="report-notice">
          {note}
        </p>
      ))}
      {failed.length + files.length > 0 && (
        <Section title="Failures">
          <Failures report={report} />
        </Section>
      )}
      {hunted > 0 && (
        <Section title="Hunt">
          <Hunt report={report} />
        </Section>
      )}
      {results.some(({ findings }) => findings.length > 0) && (
        <Section title={CAUSES}>
          <Findings results={results} />
        </Section>
      )}
      {coverage.length > 0 && (
        <Section title="Async coverage">
          <CoverageTable rows={coverage} />
        </Section>
      )}
      {others > 0 && (
        <Section title="Other problems">
          <OtherProblems report={report} />
          <Suspects report={report} />
        </Section>
      )}
      {results.length > 0 && (
        <Section title={whole.results.some(({ runner }) => runner) ? 'Tests' : 'Stories'}>
          <StoryTable results={results} />
        </Section>
      )}
      {(text !== '' || status !== '') && results.length + files.length + hunted + others + coverage.length === 0 && (
        <p role="status" className="report-notice">
          Nothing fits the filter.
        </p>
      )}
    </main>
  );
}
