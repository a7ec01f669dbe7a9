import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { paced } from './paced';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void (vi.useRealTimers(), vi.restoreAllMocks()));

function taking(ms) {
  let spent = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => spent);
  const draw = vi.fn(() => (spent += ms));
  return { draw, ...paced(draw) };
}

it.each([
  [5, 50],
  [100, 1000],
  [900, 2000],
])('after a drawing of %i ms, pauses for %i ms and then draws once', (ms, pause) => {
  const { draw, soon } = taking(ms);
  for (let call = 0; call < 3; call++) soon();
  vi.advanceTimersByTime(pause - 1);
  expect(draw).toHaveBeenCalledTimes(1);
  vi.runAllTimers();
  expect(draw).toHaveBeenCalledTimes(2);
});

it('does not make a result wait', () => {
  const { draw, soon, now } = taking(100);
  soon();
  soon();
  now();
  expect(draw).toHaveBeenCalledTimes(2);
  vi.runAllTimers();
  expect(draw).toHaveBeenCalledTimes(2);
});
