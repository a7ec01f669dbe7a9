import { expect, test, vi } from 'vitest';
import { beforeAfterEach } from './portable';

function watched() {
  const controller = new AbortController();
  const context = { parameters: {}, abortSignal: controller.signal };
  const listener = vi.fn();
  beforeAfterEach(context, listener);
  const applyAfterEach = () => context.abortSignal.aborted;
  return { controller, context, listener, applyAfterEach };
}

test('tells once, when Storybook turns to the afterEach hooks', () => {
  const { listener, applyAfterEach } = watched();
  expect([applyAfterEach(), applyAfterEach()]).toEqual([false, false]);
  expect(listener).toHaveBeenCalledOnce();
});

test('a play function that asks gets the truth, and has not ended', () => {
  const { controller, context, listener } = watched();
  expect(context.abortSignal.aborted).toBe(false);
  controller.abort();
  expect(context.abortSignal.aborted).toBe(true);
  expect(listener).not.toHaveBeenCalled();
});
