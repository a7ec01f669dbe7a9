import { useState, type ReactElement, type ReactNode } from 'react';
import { fileLines } from './describe';
import { errorLines } from './error-lines';
import { hasTrouble, type Report, type Result, type Status } from './report';
import { counted, countedRaces, countedResults, fileName, headline, resultName, tally } from './wording';
import { STATUS_LABELS, SUSPECTS } from './wording';
import { Findings } from './Findings';
import { Group } from './Group';
import { RaceFacts } from './RaceFacts';
import { raceLink } from './route';
import { StoryLink } from './StoryLink';
import { StoryTable } from './StoryTable';

const Section = ({ title, children }: { title: string; children: ReactNode }) => (
  <section aria-label={title}>
    <h2>{title}</h2>
    {children}
  </section>
);

const Troubled = ({ title, tone, results }: { title: string; tone: 'failed' | 'warned'; results: Result[] }) => (
  <Group title={title} badge={countedResults(results)} tone={tone} items={results}>
    {(result) => (
      <>
        <StoryLink result={result} />
        {[result.explanation ?? [], result.remarks].flat().map((text, index) => (
          <p key={index}>{text}</p>
        ))}
        {result.error !== undefined && <pre>{errorLines(result.error, 6).join('\n')}</pre>}
      </>
    )}
  </Group>
);

function Hunt({ report: { races, suspects, broken, unfinished } }: { report: Report }) {
  return (
    <>
      <Group
        title="Races"
        badge={countedRaces(races)}
        tone={races.every(({ isKnown }) => isKnown) ? 'warned' : 'failed'}
        items={races}
      >
        {(race) => (
          <>
            <a href={raceLink(races.indexOf(race))}>{race.name}</a>
            {race.isKnown && ' (in the baseline)'}
            <RaceFacts race={race} />
          </>
        )}
      </Group>
      <Group title={SUSPECTS} badge={counted(suspects.length, 'test')} tone="warned" items={suspects}>
        {({ name, text }) => (
          <>
            <span>{name}</span>
            <p>{text}</p>
          </>
        )}
      </Group>
      <Group
        title="Failed with normal timing"
        badge={counted(broken.length, 'story', 'stories')}
        tone="failed"
        items={broken}
      >
        {({ storyId, error }) => (
          <>
            <span>{storyId}</span>
            <pre>{errorLines(error, 6).join('\n')}</pre>
          </>
        )}
      </Group>
      <Group
        title="Not finished"
        badge={counted(unfinished.length, 'story', 'stories')}
        tone="warned"
        items={unfinished}
      >
        {({ storyId, reason }) => (
          <p>
            {storyId}: {reason}
          </p>
        )}
      </Group>
    </>
  );
}

const searchText = (result: Result): string =>
  [
    resultName(result),
    result.story.id,
    ...result.findings.flatMap(({ rule, message, cause }) => [rule, message, cause]),
  ]
    .join('\n')
    .toLowerCase();

/** The report's first page: findings by rule and story, then all other problems, then every story. */
export function Overview({ report }: { report: Report }): ReactElement {
  const { startedAt, notes, files, unread, gone, races, suspects, broken, unfinished } = report;
  const [text, setText] = useState('');
  const [status, setStatus] = useState<Status>();
  const sought = text.trim().toLowerCase();
  const results = report.results.filter(
    (result) => (!status || result.status === status) && (sought === '' || searchText(result).includes(sought)),
  );
  const troubled = results.filter(hasTrouble);

  return (
    <main>
      <header>
        <h1>Act Timeline</h1>
        <p className="atl-muted">
          {headline(report)} {startedAt && `Run on ${new Date(startedAt).toLocaleString()}.`}
        </p>
      </header>
      {report.results.length > 0 && (
        <div className="report-filters" role="search">
          {tally(report.results).map((each) => (
            <button
              key={each.status}
              type="button"
              className="atl-button"
              aria-pressed={each.status === status}
              onClick={() => setStatus(each.status === status ? undefined : each.status)}
            >
              <b data-tone={each.status}>{each.count.toLocaleString('en-US')}</b> {STATUS_LABELS[each.status]}
            </button>
          ))}
          <input
            type="search"
            className="atl-field"
            aria-label="Filter by story, rule or finding"
            placeholder="Filter by story, rule or finding"
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        </div>
      )}
      {notes.map((note) => (
        <p key={note} className="report-notice">
          {note}
        </p>
      ))}
      {results.some(({ findings }) => findings.length > 0) && (
        <Section title="Findings">
          <Findings results={results} />
        </Section>
      )}
      {troubled.length + files.length + unread.length + gone.length > 0 && (
        <Section title="Other problems">
          <Troubled title="Failed" tone="failed" results={troubled.filter(({ status }) => status === 'failed')} />
          <Group
            title="Test files that failed or did not finish"
            badge={counted(files.length, 'file')}
            tone="failed"
            items={files}
          >
            {(file) => (
              <>
                <code>{fileName(file)}</code>
                <pre>{fileLines(file).join('\n')}</pre>
              </>
            )}
          </Group>
          <Troubled
            title="Not fully checked"
            tone="warned"
            results={troubled.filter(({ status }) => status !== 'failed')}
          />
          <Group title="Files not read" badge={counted(unread.length, 'file')} tone="warned" items={unread}>
            {({ file, reason }) => (
              <p>
                <code>{file}</code>: {reason}
              </p>
            )}
          </Group>
          <Group
            title="Baseline entries that no longer occur"
            badge={counted(gone.length, 'entry', 'entries')}
            tone="warned"
            items={gone}
          >
            {({ storyId, entry }) => (
              <p>
                {storyId}: <code>{entry}</code>
              </p>
            )}
          </Group>
        </Section>
      )}
      {races.length + suspects.length + broken.length + unfinished.length > 0 && (
        <Section title="Hunt">
          <Hunt report={report} />
        </Section>
      )}
      {report.results.length > 0 && (
        <Section title={report.results.some(({ runner }) => runner) ? 'Tests' : 'Stories'}>
          {results.length > 0 ? <StoryTable results={results} /> : <p role="status">Nothing fits the filter.</p>}
        </Section>
      )}
    </main>
  );
}
