import { use, type ReactElement } from 'react';
import type { Finding } from '../../trace/finding';
import { EditContext } from '../CandidateEdit';
import { TraceView } from '../TraceView';
import type { Result, TraceSlot } from './report';
import { resultName } from './wording';
import { loadTrace } from './load-trace';
import { Page } from './Page';
import { StatusBadge } from './StatusBadge';

const Timeline = ({ slot }: { slot: TraceSlot }) => <TraceView trace={use(loadTrace(slot))} />;

export function StoryPage({ result }: { result: Result }): ReactElement {
  const editOf = ({ rule, events }: Finding) =>
    result.findings.find((listed) => listed.rule === rule && listed.events[0] === events[0])?.edit;
  return (
    <Page title={resultName(result)} aside={<StatusBadge status={result.status} />}>
      <EditContext.Provider value={editOf}>
        <Timeline slot={result.slot!} />
      </EditContext.Provider>
    </Page>
  );
}
