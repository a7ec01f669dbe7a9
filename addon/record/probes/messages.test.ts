// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { messageProbe } from './messages';

test("each message of a channel carries its sender's context", async () => {
  const { recorder, inApp } = recording(messageProbe);
  const { port1, port2 } = new MessageChannel();
  const senders = [];
  const heard = new Promise((resolve) =>
    port1.addEventListener(
      'message',
      (event) => senders.push(recorder.eventContexts.get(event).starter.name) === 2 && resolve(),
    ),
  );
  for (const name of ['One', 'Two']) inApp(() => port2.postMessage(name), { starter: { name } });
  await heard;
  port1.close();
  expect(senders).toEqual(['One', 'Two']);
});
