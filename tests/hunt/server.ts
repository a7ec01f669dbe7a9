import { delay, http, HttpResponse, type HttpHandler, type JsonBodyType } from 'msw';
import { useEffect, useState } from 'react';

/** Far enough apart that plain runs keep their order. */
export const FAST = 10;
export const SLOW = 150;

/** A handler for `GET /path` or `POST /path` that answers after a fixed time. */
export function answer(route: string, ms: number, body: JsonBodyType): HttpHandler {
  const [method, path] = route.split(' ') as ['GET' | 'POST', string];
  return http[method === 'GET' ? 'get' : 'post'](path, async () => {
    await delay(ms);
    return HttpResponse.json(body);
  });
}

export const serve = (...handlers: HttpHandler[]) => ({ msw: { handlers } });

export const get = async <Body = string>(url: string, signal?: AbortSignal): Promise<Body> =>
  (await fetch(url, { signal })).json();

export const post = async (url: string): Promise<string> => (await fetch(url, { method: 'POST' })).json();

export function useText(url: string): string | undefined {
  const [text, setText] = useState<string>();
  useEffect(() => void get(url).then(setText), [url]);
  return text;
}
