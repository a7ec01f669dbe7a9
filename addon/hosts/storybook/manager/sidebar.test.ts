// @vitest-environment jsdom
import { expect, it, vi } from 'vitest';
import { trace } from '../../../../tests/runner/sample-traces';
import { showStatuses } from './sidebar';
import { setState, subscribe } from './store';

// Storybook's store behaves like this for good once it has timed out connecting, as it does on a slow first start.
const notReady = vi.hoisted(() => () => {
  throw new TypeError('Cannot set state before store is ready.');
});
vi.mock('#storybook/manager-api', () => ({
  experimental_getStatusStore: () => ({
    getAll: () => ({}),
    onAllStatusChange() {},
    onSelect() {},
    set: notReady,
  }),
}));

it("lets the panel have a story's result when Storybook's status store has not connected", () => {
  showStatuses({ getCurrentStoryData: () => undefined });
  const panel = vi.fn();
  subscribe(panel);
  const live = { run: 'first', trace: trace('cart--adds') };
  setState({ live });
  expect(panel).toHaveBeenCalledWith(expect.objectContaining({ live }));
});
