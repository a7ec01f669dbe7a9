import fc from 'fast-check';
import { matchRequestUrl } from 'msw';
import { expect, test } from 'vitest';
import { matcherFor } from './request-pattern';

const BASE = 'http://localhost:6006/iframe.html?id=a';
const matches = (pattern, url, method = 'GET') => matcherFor(pattern, BASE)({ method, url: new URL(url, BASE).href });

test('a path matches what it matches in MSW', () => {
  const path = (origins, parts) =>
    fc
      .tuple(fc.constantFrom(...origins), fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 }))
      .map(([origin, all]) => origin + all.join('/'));
  const ORIGINS = ['/', 'https://example.com/', 'http://localhost:8080/'];
  fc.assert(
    fc.property(
      path([...ORIGINS, '*/'], ['a', 'b', ':id', '*', ':rest*']),
      path(ORIGINS, ['a', 'b', 'A']),
      fc.constantFrom('', '/', '?q=1'),
      (pattern, url, end) => {
        expect(matches(pattern, url + end)).toBe(matchRequestUrl(new URL(url + end, BASE), pattern, BASE).matches);
      },
    ),
    { seed: 5, numRuns: 1000 },
  );
});

test.each([
  ['GET /a', '/a', 'GET', true],
  ['get /a', '/a', 'POST', false],
  ['/a', '/a', 'DELETE', true],
  ['api/a', '/api/a', 'GET', true],
  ['/a/:id?', '/a', 'GET', true],
  ['/café', '/café', 'GET', true],
  ['/search?q=j', '/search?page=1&q=j', 'GET', true],
  ['/search?q=j', '/search?q=ja', 'GET', false],
  [/\/a$/g, '/a?q=1', 'GET', true],
])('%s against %s %s', (pattern, url, method, result) => expect(matches(pattern, url, method)).toBe(result));

test.each([
  ['FETCH /a', /not an HTTP method/],
  ['GET', /has no path/],
  ['/a/(', /not a valid path/],
  [undefined, /text or a RegExp/],
])('%s is refused', (pattern, message) => expect(() => matcherFor(pattern, BASE)).toThrow(message));
