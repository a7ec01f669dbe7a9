import { useEffect, useState } from 'react';
import { request } from './api';

export type Resource<Data> = { status: 'idle' | 'loading' | 'failed' } | { status: 'loaded'; data: Data };

/** Loads JSON from `url`, and aborts when that changes or the component unmounts. Idle while there is no URL. */
export function useResource<Data>(url: string | undefined): Resource<Data> {
  const [answer, setAnswer] = useState<{ url: string; resource: Resource<Data> }>();

  useEffect(() => {
    if (url === undefined) return;
    const controller = new AbortController();
    request<Data>(url, { signal: controller.signal }).then(
      (data) => setAnswer({ url, resource: { status: 'loaded', data } }),
      () => {
        if (!controller.signal.aborted) setAnswer({ url, resource: { status: 'failed' } });
      },
    );
    return () => controller.abort();
  }, [url]);

  if (url === undefined) return { status: 'idle' };
  return answer?.url === url ? answer.resource : { status: 'loading' };
}
