import type { ReactElement } from 'react';
import { formatSource } from '../../trace/describe';
import { CandidateEdit } from '../CandidateEdit';
import { Prose } from '../Prose';
import { Folded } from './Folded';
import { Group } from './Group';
import { ReplayLink } from './ReplayLink';
import { causesOf, type ListedCause, type Result } from './report';
import { storyLink } from './route';
import { StoryLink } from './StoryLink';
import { TrialScreen } from './TrialScreen';
import { counted, countedIn, countedResults, storyName } from './wording';

function CauseItem({ cause }: { cause: ListedCause }) {
  const { test, finding, all, places } = cause;
  const { rule, severity, status, message, count = 1, fix, edit, seenIn, trial } = finding;
  const others = all.slice(1).map((one) => one.test);
  return (
    <>
      <p className="report-cause">
        <span
          className="report-badge"
          data-tone={status !== 'open' ? 'accepted' : severity === 'warn' ? 'warned' : 'failed'}
        >
          {countedIn(cause)}
        </span>{' '}
        <code>{rule}</code> <Prose text={message} />{' '}
        <span className="atl-muted">
          ({severity === 'warn' ? 'warning' : 'error'}
          {count > 1 && `, ${counted(count, 'time')}`})
        </span>
      </p>
      <dl className="report-facts">
        {Object.entries({
          [others.length > 0 ? 'such as' : 'in']: <StoryLink result={test} />,
          'seen in': seenIn && <a href={storyLink(seenIn)}>{storyName(seenIn.story)}</a>,
          cause: finding.cause,
          fix,
          replay: trial && (/^https?:\/\//i.test(trial.replay) ? <ReplayLink url={trial.replay} /> : trial.replay),
        }).flatMap(([term, text]) => (text ? [<dt key={term}>{term}</dt>, <dd key={`${term}:`}>{text}</dd>] : []))}
      </dl>
      {trial?.slot !== undefined && trial.frame >= 0 && <TrialScreen slot={trial.slot} frame={trial.frame} />}
      <Folded title={countedResults(others, 'other ')} items={others}>
        {(other) => <StoryLink result={other} />}
      </Folded>
      <Folded title={counted(places.length, 'place')} items={places.length > 1 ? places : []}>
        {(place) => <code>{formatSource(place)}</code>}
      </Folded>
      <Folded title="The edit" items={edit ? [edit] : []}>
        {(one) => <CandidateEdit {...one} />}
      </Folded>
    </>
  );
}

const TITLES = { open: 'To fix', accepted: 'In the baseline', expected: 'Expected by their tests' };

/** Each cause once. The open ones come first, and the others are collapsed. */
export function Findings({ results }: { results: readonly Result[] }): ReactElement {
  return (
    <>
      {(['open', 'accepted', 'expected'] as const).map((status) => {
        const causes = causesOf(results, status);
        const hasError = causes.some(({ finding }) => finding.severity === 'error');
        return (
          <Group
            key={status}
            title={TITLES[status]}
            badge={counted(causes.length, 'cause')}
            tone={status !== 'open' ? 'accepted' : hasError ? 'failed' : 'warned'}
            items={causes}
          >
            {(cause) => <CauseItem key={cause.finding.causeId} cause={cause} />}
          </Group>
        );
      })}
    </>
  );
}
