import { delay, http, HttpResponse, type HttpHandler, type JsonBodyType, type PathParams } from 'msw';
import { POSTS, READINGS, STUDENTS, USERS } from './records';

/** Long enough to see on the timeline. No story depends on it. */
const LATENCY = 80;

type Reply = (query: URLSearchParams, params: PathParams) => JsonBodyType | Response;

/** Handles a route such as `GET /api/posts`. Data is sent as JSON, `undefined` as a 404, a `Response` as it is. */
export function respond(route: `${'GET' | 'POST'} /${string}`, reply: Reply): HttpHandler {
  const [method, path] = route.split(' ') as [string, string];
  return http[method === 'GET' ? 'get' : 'post'](path, async ({ request, params }) => {
    await delay(LATENCY);
    const body = reply(new URL(request.url).searchParams, params) ?? new HttpResponse(null, { status: 404 });
    return body instanceof Response ? body : HttpResponse.json(body);
  });
}

/** A 500. */
export const serverError = (): Response => new HttpResponse(null, { status: 500 });

export const posts = respond('GET /api/posts', () => POSTS);
export const post = respond('GET /api/posts/:id', (_, params) => POSTS.find(({ id }) => `${id}` === params.id));
export const users = respond('GET /api/users', () => USERS);
export const user = respond('GET /api/users/:id', (_, params) => USERS.find(({ id }) => `${id}` === params.id));
export const icon = respond('GET /api/icons/:name', () => ({
  label: 'Sailboat',
  path: 'M13 2v14h8zM11 6 4 16h7zM2 18h20l-3 4H5z',
}));
export const readings = respond('GET /api/readings/:topic', (_, { topic }) => ({ value: READINGS[String(topic)] }));
export const count = respond('GET /api/count', () => 7);
export const students = respond('GET /api/students', (query) =>
  STUDENTS.filter((name) => name.includes(query.get('name') ?? '')),
);
