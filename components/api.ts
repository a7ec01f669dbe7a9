export interface Post {
  id: number;
  title: string;
  summary: string;
}

export interface User {
  id: number;
  name: string;
  role: string;
}

/** The server answered, and with an error status. */
export class ApiError extends Error {
  constructor(readonly status: number) {
    super(`The server answered ${status}`);
  }
}

/** Fetches JSON. Unlike `fetch`, it rejects on an error status. */
export async function request<Body>(url: string, init?: RequestInit): Promise<Body> {
  const response = await fetch(url, init);
  if (!response.ok) throw new ApiError(response.status);
  return response.json();
}

/** Posts `body` as JSON. */
export const send = <Body>(url: string, body: unknown): Promise<Body> =>
  request(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

/** One post. */
export const getPost = (id: number, signal?: AbortSignal): Promise<Post> => request(`/api/posts/${id}`, { signal });

/** One user. */
export const getUser = (id: number, signal?: AbortSignal): Promise<User> => request(`/api/users/${id}`, { signal });

/** `getUser` for callers that take an error-first callback. */
export function lookUpUser(id: number, done: (error: Error | null, user?: User) => void): void {
  getUser(id).then((user) => done(null, user), done);
}
