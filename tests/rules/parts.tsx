import { delay, http, HttpResponse } from 'msw';
import { useEffect, useState, type ReactNode } from 'react';

/** For a wait that is not itself under test, so that a busy machine neither fails it nor makes it slow. */
export const LONG_TIMEOUT = { timeout: 20_000 };

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export const getJson = (url: string, init?: RequestInit) => fetch(url, init).then((response) => response.json());

const NAMES: Record<string, string> = { 1: 'Ada Park', 2: 'Bo Chen' };

export const handlers = [
  http.get('/api/users/:id', async ({ params }) => {
    await delay(30);
    return HttpResponse.json({ name: NAMES[params.id as string] });
  }),
  http.get('/api/now', () => HttpResponse.json({ name: String(Math.random()) })),
  http.get('/api/broken', () => HttpResponse.json({}, { status: 500 })),
  http.get('/api/never', () => delay('infinite')),
  http.get('/api/pages/:page', ({ params }) => HttpResponse.json([`Row ${params.page}`])),
  http.post('/api/graphql', async ({ request }) => HttpResponse.json([`Row ${await request.text()}`])),
];

export function Profile({ url = '/api/users/1' }: { url?: string }) {
  const [user, setUser] = useState<{ name: string }>();
  const [loading, setLoading] = useState(true);
  useEffect(() => {
    void getJson(url).then((answer) => {
      setUser(answer);
      setLoading(false);
    });
  }, [url]);
  return <p>{loading ? 'Loading' : (user?.name ?? 'Nobody')}</p>;
}

export function Counter() {
  const [count, setCount] = useState(0);
  return <button onClick={() => setCount(count + 1)}>Count {count}</button>;
}

export function Delayed({ ms }: { ms: number }) {
  const [ready, setReady] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setReady(true), ms);
    return () => clearTimeout(timer);
  }, [ms]);
  return <p>{ready ? 'Ready' : 'Waiting'}</p>;
}

/** Shows or hides its children on a click. */
export function Toggle({ children, open = true }: { children: ReactNode; open?: boolean }) {
  const [shown, setShown] = useState(open);
  return (
    <>
      <button onClick={() => setShown(!shown)}>Toggle</button>
      {shown && children}
    </>
  );
}

export function createStore() {
  const listeners = new Set<() => void>();
  let value = 0;
  return {
    get: () => value,
    bump() {
      value += 1;
      listeners.forEach((listener) => listener());
    },
    subscribe(listener: () => void) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}

/** Repeating work does not keep the settle window open, so this does, with a timer that sets no state. */
export function Busy() {
  useEffect(() => {
    const timer = setTimeout(() => {}, 250);
    return () => clearTimeout(timer);
  }, []);
  return null;
}
