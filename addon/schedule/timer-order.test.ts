import fc from 'fast-check';
import { expect, it } from 'vitest';
import { precedes, TimerOrder } from './timer-order';

it('never lets a timer overtake an earlier one that is no longer, wherever the machine stands still', () => {
  const moves = fc.array(fc.tuple(fc.constantFrom('set', 'set', 'fire', 'stall', 'stall earlier'), fc.nat(60)), {
    maxLength: 40,
  });
  fc.assert(
    fc.property(moves, (all) => {
      const order = new TimerOrder();
      const timers = [];
      for (const [move, ms] of all) {
        const next = [...order.pending].find((place) => order.before(place).length === 0);
        const { now } = order;
        if (move === 'set') timers.push({ ms, place: order.add(ms) });
        else if (move === 'stall') order.stallUntil(now + ms);
        else if (move === 'fire' && next) order.fire(next);
        else if (timers.length > 0) order.stallAfter(timers[ms % timers.length].place, ms);
        expect(order.now).toBeGreaterThanOrEqual(now);
        const pending = timers.filter(({ place }) => order.pending.has(place));
        for (const [at, first] of pending.entries())
          for (const later of pending.slice(at + 1).filter((one) => one.ms >= first.ms))
            expect(precedes(first.place, later.place)).toBe(true);
      }
    }),
    { seed: 1 },
  );
});

it('puts a short timer behind a long one only after a stall', () => {
  const order = new TimerOrder();
  const sleep = order.add(300);
  expect(order.before(order.add(10))).toEqual([]);
  order.stallUntil(sleep.due);
  expect(order.before(order.add(10))).toContain(sleep);
});
