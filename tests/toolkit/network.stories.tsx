import { expect } from '@storybook/test';
import axios from 'axios';
import { delay, http, HttpResponse } from 'msw';
import { useState } from 'react';
import { network, settled, timeline } from 'storybook-addon-act-timeline/test';
import { expectError } from './expect-error';

let log;
function Log() {
  const [lines, setLines] = useState([]);
  log = (line) => setLines((previous) => [...previous, line]);
  return <p data-testid="log">{lines.join(', ')}</p>;
}

export default {
  title: 'Toolkit/Network',
  component: Log,
  parameters: { msw: { handlers: [http.all('/users/:id', ({ params }) => HttpResponse.json(`user ${params.id}`))] } },
};

const TRANSPORTS = {
  fetch: (url, { data, ...init } = {}) =>
    fetch(url, { ...init, body: data && JSON.stringify(data) }).then((response) => response.json()),
  xhr: (url, init) => axios(url, init).then(({ data }) => data),
};

const holding = (send) => ({
  play: async ({ canvas }) => {
    const ask = (url, init) =>
      send(url, init).then(log, (error) => log(/abort|cancel/i.test(error.name) ? 'aborted' : 'failed'));
    const logged = () => canvas.getByTestId('log').textContent;
    const held = network.hold('GET /users/:id');
    const controller = new AbortController();
    for (const id of [1, 2, 3, 4]) {
      ask(`/users/${id}`, id === 4 ? { signal: controller.signal } : {});
      await held.waiting(id);
    }
    ask('/users/9?full=yes', { method: 'POST', data: { name: 'Ada' } });
    await settled();
    await expect(logged()).toBe('user 9');

    const [first, second, third] = await held.waiting(4);
    await second.release();
    await third.fail();
    await first.release();
    await expect(logged()).toBe('user 9, user 2, failed, user 1');
    await expectError(() => first.release(), /let go already/);
    controller.abort();
    await held.release();
    await expect(logged()).toBe('user 9, user 2, failed, user 1, aborted');

    await expect(network.requests('GET /users/*').map(({ status }) => status)).toEqual([
      200,
      200,
      undefined,
      undefined,
    ]);
    await expect(network.requests('POST /users/:id')).toEqual([
      { method: 'POST', url: '/users/9?full=yes', query: { full: 'yes' }, body: { name: 'Ada' }, status: 200 },
    ]);
    await expect(timeline.updates({ component: 'Log', verdict: 'awaited' })).toHaveLength(5);
    await expect(await send('/users/5')).toBe('user 5');
  },
});

export const Fetch = holding(TRANSPORTS.fetch);
export const Xhr = holding(TRANSPORTS.xhr);

export const SettledLeavesAnInfiniteDelay = {
  parameters: { msw: { handlers: [http.get('/users/:id', async () => void (await delay('infinite')))] } },
  play: async () => {
    void fetch('/users/1');
    await settled();
    await expect(network.requests('GET /users/*').map(({ status }) => status)).toEqual([undefined]);
  },
};

export const RawXhrLooksUnanswered = {
  play: async () => {
    const held = network.hold('/index.json');
    const xhr = new XMLHttpRequest();
    const seen = [];
    xhr.open('GET', '/index.json');
    for (const type of ['readystatechange', 'load', 'loadend'])
      xhr.addEventListener(type, () => seen.push(`${type} ${xhr.readyState}`));
    xhr.send();
    await globalThis.__ACT_TIMELINE_RECORDER__.run.requests[0].arrived;
    await expect([seen, xhr.readyState, xhr.status, xhr.responseText]).toEqual([[], 1, 0, '']);
    await held.release();
    const changes = [2, 3, 4].map((state) => `readystatechange ${state}`);
    await expect([[...new Set(seen)], xhr.status]).toEqual([[...changes, 'load 4', 'loadend 4'], 200]);
    await expect(JSON.parse(xhr.responseText)).toHaveProperty('entries');
  },
};

export const HeldXhrTimesOut = {
  play: async () => {
    network.hold('/users/:id');
    await expectError(() => axios('/users/1', { timeout: 20 }), /timeout of 20ms/);
  },
};

export const Misuse = {
  play: async () => {
    await expectError(() => network.hold('GTE /users'), /"GTE".*not an HTTP method/);
    await fetch('/users/1');
    await expectError(() => network.hold('/users/:id').waiting(1, { timeout: 10 }), /began before the hold/);
    await expectError(() => network.hold('/user').waiting(1, { timeout: 10 }), /requests so far: GET \/users\/1/);
  },
};

export const LeftHeld = {
  play: async () => {
    window.earlierHold = network.hold('/users/:id');
    window.earlierAnswer = fetch('/users/1');
    await window.earlierHold.waiting();
  },
};

export const AfterLeftHeld = {
  play: async () => {
    await expect(network.requests()).toEqual([]);
    await expect((await window.earlierAnswer).status).toBe(200);
    await expect((await fetch('/users/2')).status).toBe(200);
    await expectError(() => window.earlierHold.release(), /earlier story/);
    await expect(timeline.events('leak')).toEqual([]);
  },
};

export const WhenDisabled = {
  parameters: { actTimeline: { disable: true } },
  play: () =>
    (window.whenDisabled = expectError(() => network.hold('/users'), /test: 'off' in place of disable/).then(
      () => 'explained',
    )),
};

export const HeldXhrPassesEachState = {
  async play() {
    const held = network.hold('/users/:id');
    const statesOf = (abortAt) => {
      const xhr = new XMLHttpRequest();
      const seen = [];
      xhr.onreadystatechange = () => seen.push(xhr.readyState) && xhr.readyState === abortAt && xhr.abort();
      xhr.onload = xhr.onabort = ({ type }) => seen.push(type);
      xhr.open('GET', '/users/1');
      xhr.send();
      return new Promise((resolve) => (xhr.onloadend = () => resolve([...new Set(seen)])));
    };
    const whileHeld = Promise.all([statesOf(), statesOf(2)]);
    await held.waiting(2, { timeout: 20_000 });
    await settled();
    await held.release();
    await expect(await whileHeld).toEqual([await statesOf(), await statesOf(2)]);
    await expect((await whileHeld)[0]).toEqual([1, 2, 3, 4, 'load']);
  },
};
