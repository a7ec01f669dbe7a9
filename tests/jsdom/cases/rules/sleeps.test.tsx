import { AsyncLocalStorage } from 'node:async_hooks';
import { act, render } from '@testing-library/react';
import { pause } from './elsewhere';

const logbook = {
  async save() {
    await pause(5);
    await pause(6);
  },
};

beforeEach(() => void render(<p>Still</p>));

test('sleeps twice', async () => {
  await new Promise((wake) => setTimeout(wake, 5)); // @first
  await pause(6); // @second
});

test('sleeps inside act', async () => {
  await act(async () => {
    await pause(5); // @inside
  });
});

test("awaits an object's method, and then sleeps", async () => {
  await logbook.save();
  await pause(7); // @after
});

test('sleeps twice while other code has a promise hook', async () => {
  const storage = new AsyncLocalStorage();
  storage.enterWith('on');
  await pause(5); // @before
  await pause(6); // @resumed
  storage.disable();
});
