import type { ReactNode } from 'react';
import { Failure } from './Failure';
import { Loading } from './Loading';
import { useResource } from './use-resource';

function Widget({ title }: { title: string }): ReactNode {
  const topic = title.toLowerCase();
  const reading = useResource<{ value: string }>(`/api/readings/${topic}`);

  return (
    <section className="tile" aria-label={title}>
      <h3>{title}</h3>
      {reading.status === 'loading' && <Loading>Loading {topic}…</Loading>}
      {reading.status === 'failed' && <Failure>No {topic} reading.</Failure>}
      {reading.status === 'loaded' && <p className="figure">{reading.data.value}</p>}
    </section>
  );
}

/** Three widgets that load, and fail, on their own. */
export function Dashboard(): ReactNode {
  return (
    <div className="card">
      <h2>Harbour</h2>
      <Widget title="Wind" />
      <Widget title="Tide" />
      <Widget title="Visibility" />
    </div>
  );
}
