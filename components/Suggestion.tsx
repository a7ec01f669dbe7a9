import type { ReactNode } from 'react';
import { Failure } from './Failure';
import { Loading } from './Loading';
import { Names } from './Names';
import { useActivity } from './use-activity';
import { useFacts } from './use-facts';

/** Suggests an activity, then looks up facts about it. */
export function Suggestion(): ReactNode {
  const activity = useActivity();
  const facts = useFacts(activity.status === 'loaded' ? activity.data : undefined);

  return (
    <section className="card">
      {activity.status === 'loading' && <Loading>Thinking of something…</Loading>}
      {activity.status === 'failed' && <Failure>No suggestion today.</Failure>}
      {activity.status === 'loaded' && <h2>{activity.data}</h2>}
      <Names names={facts} of="facts" />
    </section>
  );
}
