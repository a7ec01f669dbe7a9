import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { RequestEvent } from './events';
import { formatName, formatSchedule, parseSchedule } from './schedule';
import { findRequest, nameRequest } from './schedule-names';

const traceOf = (...urls: string[]) => ({
  events: urls.map((url, id): RequestEvent => ({ kind: 'request', id, at: 0, transport: 'fetch', method: 'GET', url })),
});

function names(...urls: string[]): string[] {
  const trace = traceOf(...urls);
  return trace.events.map((request) => formatName(nameRequest(trace, request)));
}

describe("a request's name", () => {
  it('has a query only where that tells requests apart', () => {
    expect(names('/user?full=1', '/search?lang=en&q=j', '/search?lang=en&q=ja')).toEqual([
      'GET /user',
      'GET /search?q=j',
      'GET /search?q=ja',
    ]);
  });

  it('leaves out what differs between runs and machines', () => {
    expect(
      names(
        'http://localhost:4100/jobs/3f2b8c1e-77aa-4bd0-9c11-0a5d3e6f7b88',
        '/poll?t=1766290000',
        '/poll?t=1766290300',
      ),
    ).toEqual(['GET /jobs/*', 'GET /poll', '2nd GET /poll']);
  });

  it('finds that request again, and survives being written in a link', () => {
    const url = fc.oneof(
      fc.webUrl({ withQueryParameters: true, withFragments: true }),
      fc.constantFrom('/a', '/a?x=1', '/a?x=1&y=2', '/a/1234567', '/a/b', '/a b;c', 'data:text/plain,x', ''),
    );
    fc.assert(
      fc.property(fc.array(url, { maxLength: 8 }), (urls) => {
        const trace = traceOf(...urls);
        for (const event of trace.events) {
          const request = nameRequest(trace, event);
          expect(findRequest(trace, request)).toBe(event);
          expect(request.url).not.toMatch(/[&%+#']/);
          const schedule = [{ type: 'order', request, after: 'play' } as const];
          expect(parseSchedule(formatSchedule(schedule))).toEqual(schedule);
        }
      }),
      { seed: 1 },
    );
  });
});
