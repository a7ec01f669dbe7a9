import { Fragment, type ReactElement } from 'react';
import { CandidateEdit } from '../CandidateEdit';
import { Prose } from '../Prose';
import { byRule, type Cause, type Result } from './report';
import { counted, storyName } from './wording';
import { Group } from './Group';
import { storyLink } from './route';
import { StoryLink } from './StoryLink';
import { useFirst } from './use-first';

function OtherStories({ others }: Pick<Cause, 'others'>) {
  const [shown, more] = useFirst(others, 5);
  return (
    <>
      {shown.map((result, at) => (
        <Fragment key={at}>
          {at > 0 && ', '}
          <StoryLink result={result} />
        </Fragment>
      ))}{' '}
      {more}
    </>
  );
}

function FindingItem({ result, finding, others }: Cause) {
  const { message, count = 1, cause, fix, edit, seenIn } = finding;
  return (
    <>
      <StoryLink result={result} />
      <p>
        <Prose text={message} /> {count > 1 && <span className="atl-muted">({counted(count, 'time')})</span>}
      </p>
      <dl className="report-facts">
        {Object.entries({
          cause,
          fix,
          edit: edit && <CandidateEdit {...edit} />,
          'also in': others.length > 0 && <OtherStories others={others} />,
          'seen in': seenIn && <a href={storyLink(seenIn.slot, seenIn.story.id)}>{storyName(seenIn.story)}</a>,
        }).flatMap(([term, text]) => (text ? [<dt key={term}>{term}</dt>, <dd key={`${term}:`}>{text}</dd>] : []))}
      </dl>
    </>
  );
}

const BADGES = { expected: 'expected', accepted: 'in the baseline' };

/** The findings by rule and cause. Open findings come first, followed by the accepted findings, which are collapsed. */
export function Findings({ results }: { results: readonly Result[] }): ReactElement {
  return (
    <>
      {(['open', 'accepted', 'expected'] as const).flatMap((status) =>
        byRule(results, status).map(({ rule, severity, items }) => (
          <Group
            key={`${status} ${severity} ${rule}`}
            title={<code>{rule}</code>}
            badge={
              status === 'open'
                ? counted(items.length, severity === 'warn' ? 'warning' : 'error')
                : `${items.length.toLocaleString('en-US')} ${BADGES[status]}`
            }
            tone={status !== 'open' ? 'accepted' : severity === 'warn' ? 'warned' : 'failed'}
            items={items}
          >
            {(item) => <FindingItem {...item} />}
          </Group>
        )),
      )}
    </>
  );
}
