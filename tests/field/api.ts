import { delay, http, HttpResponse } from 'msw';

/** For a wait that is not itself under test, so that a busy machine neither fails it nor makes it slow. */
export const LONG_TIMEOUT = { timeout: 20_000 };

export const getUser = (): Promise<{ name: string }> => fetch('/api/user').then((response) => response.json());

export const answering = (name: string) => ({ handlers: [http.get('/api/user', () => HttpResponse.json({ name }))] });

export const neverAnswering = { handlers: [http.get('/api/user', () => delay('infinite'))] };
