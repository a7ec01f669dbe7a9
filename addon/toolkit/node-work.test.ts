import { createServer, get } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { pendingInNode } from './node-work';

const stillPending = (work) => work.filter((isPending) => isPending()).length;

it('finds the timeouts up to a delay, and neither intervals nor timers that Node does not wait for', async () => {
  const before = pendingInNode(400).length;
  const timers = [setTimeout(() => {}, 300), setTimeout(() => {}, 300), setTimeout(() => {}, 399.5)];
  const others = [setTimeout(() => {}, 401), setInterval(() => {}, 300), setTimeout(() => {}, 300).unref()];
  const work = pendingInNode(400);
  expect(work.length - before).toBe(3);
  [...timers, ...others].forEach(clearTimeout);
  expect(stillPending(work)).toBe(before);
});

it.each([
  ['fetch', (url) => fetch(url).then((response) => response.text())],
  ['http', (url) => new Promise((resolve) => get(url, (response) => response.resume().on('close', resolve)))],
])('finds a request of %s until it is answered', async (_, send) => {
  const server = createServer();
  onTestFinished(() => void server.close().closeAllConnections());
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const answered = send(`http://127.0.0.1:${server.address().port}/`);
  const response = await new Promise((resolve) => server.once('request', (_, given) => resolve(given)));
  const work = pendingInNode(0);
  expect(stillPending(work)).toBe(1);
  response.end();
  await answered;
  await new Promise(setImmediate);
  expect(stillPending(work)).toBe(0);
});
