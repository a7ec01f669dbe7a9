import type { ReactElement } from 'react';
import { errorLines } from './error-lines';
import { ReplayLink } from './ReplayLink';
import type { Race } from './report';

export function RaceFacts({ race: { sentence, error, schedule, advice, replayUrl } }: { race: Race }): ReactElement {
  return (
    <>
      {sentence && <p>{sentence}</p>}
      <dl className="report-facts">
        <dt>error</dt>
        <dd>{errorLines(error, 3).join('\n')}</dd>
        {advice && (
          <>
            <dt>fix</dt>
            <dd>{advice}</dd>
          </>
        )}
        {schedule && replayUrl !== undefined && (
          <>
            <dt>schedule</dt>
            <dd>{schedule}</dd>
            <dt>replay</dt>
            <dd>{/^https?:\/\//i.test(replayUrl) ? <ReplayLink url={replayUrl} /> : replayUrl}</dd>
          </>
        )}
      </dl>
    </>
  );
}
