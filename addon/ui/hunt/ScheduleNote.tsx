import type { ReactElement } from 'react';
import type { Scheduled } from '../../trace/schedule';
import { useStylesheet } from '../use-stylesheet';
import css from './hunt.css?inline';

/** Tells the user that a schedule changed this run's timing. `plainUrl` opens the story without the schedule. */
export function ScheduleNote({ scheduled, plainUrl }: { scheduled: Scheduled; plainUrl?: string }): ReactElement {
  useStylesheet(css);
  return (
    <section className="atl-hunt atl-hunt-schedule" aria-label="Schedule">
      <div className="atl-hunt-row">
        <span>
          This run follows the schedule <code>{scheduled.schedule}</code>
        </span>
        {plainUrl && <a href={plainUrl}>Run without it</a>}
      </div>
      {scheduled.unmet.length > 0 && (
        <div>
          Not carried out in full: <code>{scheduled.unmet.join('; ')}</code>
        </div>
      )}
    </section>
  );
}
