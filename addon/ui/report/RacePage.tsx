import { use, type ReactElement } from 'react';
import { CompareView } from '../CompareView';
import type { Race, TraceSlot } from './report';
import { loadTrace } from './load-trace';
import { Page } from './Page';
import { RaceFacts } from './RaceFacts';

const Runs = ({ passing, failing }: { passing: TraceSlot; failing: TraceSlot }) => (
  <CompareView left={use(loadTrace(passing))} right={use(loadTrace(failing))} names={['Passing run', 'Failing run']} />
);

export function RacePage({ race }: { race: Race }): ReactElement {
  const { name, story, passing, failing } = race;
  return (
    <Page
      name={story?.name ?? name}
      place={story?.title}
      intro={
        <div className="report-intro">
          <RaceFacts race={race} />
        </div>
      }
    >
      {passing === undefined || failing === undefined ? (
        <p className="report-notice">
          The two runs are in the folder <code>hunt</code>, which was not beside <code>hunt.json</code>.
        </p>
      ) : (
        <Runs passing={passing} failing={failing} />
      )}
    </Page>
  );
}
