// @vitest-environment jsdom
import { createServer } from 'node:http';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { promiseProbe } from './browser-promises';
import { fetchProbe } from './fetch';
import { inputProbe } from './inputs';
import { xhrProbe } from './xhr';

let served = 0;
const server = createServer((_, response) => {
  served++;
  response.writeHead(201, { 'access-control-allow-origin': '*' }).end('Soup');
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const url = `http://127.0.0.1:${server.address().port}/dish?token=abcdef`;
beforeEach(() => void (served = 0));
afterAll(() => void server.close().closeAllConnections());

/** Each calls `read` where the application has the body, and gives the status too. */
const TRANSPORTS = {
  fetch: (read) =>
    fetch(url).then(
      async (response) => [response.status, await response.text(), read()],
      () => [0],
    ),
  xhr: (read) =>
    new Promise((resolve) => {
      const xhr = new XMLHttpRequest();
      xhr.onload = () => resolve([xhr.status, xhr.responseText, read()]);
      xhr.onerror = () => resolve([0]);
      xhr.open('get', url);
      xhr.send();
    }),
};

describe.each(Object.entries(TRANSPORTS))('%s', (transport, send) => {
  const start = () => recording(fetchProbe, xhrProbe, promiseProbe, inputProbe);

  test('is recorded without its secrets, and is the cause of what reads its body', async () => {
    const { run, inApp, cause, events } = start();
    expect(await inApp(() => send(cause))).toEqual([201, 'Soup', events('request')[0]]);
    expect(events('request')).toMatchObject([
      { transport, method: 'GET', url: url.replace('abcdef', '•••'), status: 201, outcome: 'answered' },
    ]);
    expect(run.work.size).toBe(0);
  });

  test('is never sent if an interceptor refuses it at once', async () => {
    const { run, inApp, events } = start();
    run.interceptors.add(() => 'fail');
    expect(await inApp(() => send(() => {}))).toEqual([0]);
    expect([served, events('request')[0].outcome]).toEqual([0, 'failed']);
  });

  test('is sent, and its response kept back, until an interceptor decides', async () => {
    const { run, inApp, events } = start();
    let decide;
    run.interceptors.add(() => new Promise((resolve) => (decide = resolve)));
    const outcome = inApp(() => send(() => 'read'));
    await run.requests[0].arrived;
    expect([served, events('request')[0].end]).toEqual([1, undefined]);
    decide('deliver');
    expect(await outcome).toEqual([201, 'Soup', 'read']);
  });
});

test('a request repeats if its own chain of causes has made it before', async () => {
  const { inApp, events } = recording(fetchProbe);
  await inApp(async () => {
    for (const page of [1, 2, 1]) await fetch(`${url}&page=${page}`);
  });
  await inApp(() => fetch(`${url}&page=1`));
  expect(events('request').map(({ repeats }) => repeats)).toEqual([undefined, undefined, true, undefined]);
});
