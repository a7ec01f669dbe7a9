import { use, type ReactElement } from 'react';
import { TraceView } from '../../../addon/ui/TraceView';
import type { Result, TraceSlot } from '../report';
import { resultName } from '../wording';
import { loadTrace } from './load-trace';
import { Page } from './Page';
import { StatusBadge } from './StatusBadge';

const Timeline = ({ slot }: { slot: TraceSlot }) => <TraceView trace={use(loadTrace(slot))} />;

export function StoryPage({ result }: { result: Result }): ReactElement {
  return (
    <Page title={resultName(result)} aside={<StatusBadge status={result.status} />}>
      <Timeline slot={result.slot!} />
    </Page>
  );
}
