import { useEffect, useState, type ReactNode } from 'react';
import { request } from './api';
import { Failure } from './Failure';
import { Loading } from './Loading';

type Status = 'loading' | 'more' | 'end' | 'failed';

/** Appends pages of a logbook until one is empty. */
export function LoadMore(): ReactNode {
  const [log, setLog] = useState({ entries: [] as string[], pages: 0, status: 'loading' as Status });
  const { entries, pages, status } = log;

  useEffect(() => {
    if (status !== 'loading') return;
    const controller = new AbortController();
    request<string[]>(`/api/log?page=${pages + 1}`, { signal: controller.signal }).then(
      (page) => setLog({ entries: [...entries, ...page], pages: pages + 1, status: page.length ? 'more' : 'end' }),
      () => {
        if (!controller.signal.aborted) setLog({ entries, pages, status: 'failed' });
      },
    );
    return () => controller.abort();
  }, [entries, pages, status]);

  const load = (): void => setLog({ ...log, status: 'loading' });

  return (
    <section className="card">
      <h2>Logbook</h2>
      {entries.length > 0 && (
        <ol className="list">
          {entries.map((entry) => (
            <li key={entry}>{entry}</li>
          ))}
        </ol>
      )}
      {status === 'loading' && <Loading>Loading page {pages + 1}…</Loading>}
      {status === 'more' && <button onClick={load}>Load more</button>}
      {status === 'end' && <p className="muted">That is everything.</p>}
      {status === 'failed' && <Failure onRetry={load}>Page {pages + 1} could not be loaded.</Failure>}
    </section>
  );
}
