// The lists of the overview other than the causes.
import type { ReactElement } from 'react';
import { fileLines, sameTrouble } from './describe';
import { errorLines } from './error-lines';
import { Folded } from './Folded';
import { Group } from './Group';
import { RaceFacts } from './RaceFacts';
import { hasTrouble, type Report, type Result } from './report';
import { raceLink } from './route';
import { StoryLink } from './StoryLink';
import { counted, countedRaces, countedResults, fileName, SUSPECTS } from './wording';

type Props = { report: Report };

const Troubled = ({ title, tone, results }: { title: string; tone: 'failed' | 'warned'; results: Result[] }) => (
  <Group title={title} badge={countedResults(results)} tone={tone} items={sameTrouble(results)}>
    {([result, ...others]) => (
      <>
        <StoryLink result={result} />
        {[result.explanation ?? [], result.remarks].flat().map((text, index) => (
          <p key={index}>{text}</p>
        ))}
        {result.error !== undefined && <pre>{errorLines(result.error, 6).join('\n')}</pre>}
        <Folded title={`The same in ${countedResults(others, 'other ')}`} items={others}>
          {(other) => <StoryLink result={other} />}
        </Folded>
      </>
    )}
  </Group>
);

export const Failures = ({ report: { results, files } }: Props): ReactElement => (
  <>
    <Troubled
      title="Failed"
      tone="failed"
      results={results.filter((one) => hasTrouble(one) && one.status === 'failed')}
    />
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
  </>
);

export const OtherProblems = ({ report: { results, unread, gone } }: Props): ReactElement => (
  <>
    <Troubled
      title="Not fully checked"
      tone="warned"
      results={results.filter((one) => hasTrouble(one) && one.status !== 'failed')}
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
  </>
);

export const Suspects = ({ report: { suspects } }: Props): ReactElement => (
  <Group title={SUSPECTS} badge={counted(suspects.length, 'test')} tone="warned" items={suspects}>
    {({ name, text }) => (
      <>
        <span>{name}</span>
        <p>{text}</p>
      </>
    )}
  </Group>
);

export function Hunt({ report: { races, broken, unfinished } }: Props): ReactElement {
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
            <a href={raceLink(race)}>{race.name}</a>
            {race.isKnown && ' (in the baseline)'}
            <RaceFacts race={race} />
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
