import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';

function findingsFor(url: string, status = 200, method = 'GET') {
  const story = new TraceBuilder();
  story.answered(story.mounted, { url, status, method, msw: 'unhandled' });
  return story.findings();
}

test.each(['/logo.svg?v=2', 'https://cdn.test/a.woff2', '/locales/en.json', '/@vite/client', '/index.json', 'blob:x'])(
  '%s needs no handler',
  (url) => expect(findingsFor(url)).toEqual([]),
);

test.each<[string, number, string, string]>([
  ['/api/users/7/posts/9?x=1', 404, 'GET', "http.get('/api/users/:id/posts/:id2'"],
  ['/api/users.json', 404, 'GET', "http.get('/api/users.json'"],
  ['https://server01.test/v1/users.json', 200, 'GET', "http.get('https://server01.test/v1/users.json'"],
  ['/upload/a.png', 200, 'PUT', "http.put('/upload/a.png'"],
])('%s does', (url, status, method, fix) => {
  expect(findingsFor(url, status, method)).toMatchObject([{ fix: expect.stringContaining(fix) }]);
});

test("requests that MSW's worker missed are one warning, which asks for no handler", () => {
  const story = new TraceBuilder();
  for (const url of ['/logo.svg', '/api/users', '/api/posts'])
    story.answered(story.mounted, { url, msw: undefined, missedMsw: true });
  expect(story.findings()).toMatchObject([
    {
      severity: 'warn',
      count: 2,
      message: 'MSW was started, but its worker did not intercept GET /api/users, so no handler was asked.',
      fix: expect.stringMatching(/^reload the page/),
    },
  ]);
});
