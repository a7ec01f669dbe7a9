import { useEffect, useState } from 'react';
import { request } from './api';

export type Resource<Data> = { status: 'idle' | 'loading' | 'failed' } | { status: 'loaded'; data: Data };

/** Loads JSON from `url`, and aborts when that changes or the component unmounts. Idle while there is no URL. */
export function useResource<Data>(url: string | undefined): Resource<Data> {
  const [loaded, setLoaded] = useState<{ url: string; resource: Resource<Data> }>();

  useEffect(() => {
    if (url === undefined) return;
    const controller = new AbortController();
    request<Data>(url, { signal: controller.signal }).then(
      (data) => setLoaded({ url, resource: { status: 'loaded', data } }),
      () => {
        if (!controller.signal.aborted) setLoaded({ url, resource: { status: 'failed' } });
      },
    );
    return () => controller.abort();
  }, [url]);

  if (url === undefined) return { status: 'idle' };
  return loaded?.url === url ? loaded.resource : { status: 'loading' };
}
