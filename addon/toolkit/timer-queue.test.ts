import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TimerQueue } from './timer-queue';

function drain(queue, until = Infinity) {
  for (let timer = queue.peek(); timer && timer.due <= until; timer = queue.peek()) {
    queue.take(timer);
    timer.fire(queue.now);
  }
}

test('timeouts fire at their time, in the order of their delays and then of their setting', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ delay: fc.nat(20), cleared: fc.boolean() })), (timers) => {
      const queue = new TimerQueue();
      const fired = [];
      timers.forEach(({ delay, cleared }, at) => {
        const timer = queue.add('timeout', delay, (time) => fired.push([time, at]));
        if (cleared) queue.remove(timer);
      });
      drain(queue);
      expect(fired).toEqual(
        timers.flatMap(({ delay, cleared }, at) => (cleared ? [] : [[delay, at]])).sort((a, b) => a[0] - b[0]),
      );
    }),
    { seed: 4 },
  );
});

test('an interval repeats until it clears itself, and a frame falls on the next 16 ms', () => {
  const queue = new TimerQueue();
  const fired = [];
  const interval = queue.add('interval', 10, (time) => {
    fired.push(time);
    if (time === 20) queue.add('frame', 0, (frame) => fired.push(frame));
    if (time === 30) queue.remove(interval);
  });
  drain(queue, 1000);
  expect(fired).toEqual([10, 20, 30, 32]);
});
