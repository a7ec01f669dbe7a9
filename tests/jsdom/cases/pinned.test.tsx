import { act, render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
import { configure } from 'storybook-addon-act-timeline/test';
import { Dish } from './parts';

function Title() {
  const [isLoaded, setLoaded] = useState(false);
  const [isSeen, setSeen] = useState(false);
  useEffect(() => void setTimeout(setLoaded, 5, true), []);
  useEffect(() => setSeen(isLoaded), [isLoaded]);
  return isLoaded && <h1 data-seen={isSeen}>Title</h1>;
}

// Unaided, this one fails now and then, which is why it is not among the tests that a hunt has to find.
test('state that an effect sets comes after the wait', async () => {
  configure({ schedule: 'v2; stall 8ms after each commit' });
  render(<Title />);
  expect((await screen.findByRole('heading', {}, { timeout: 10_000 })).dataset.seen).toBe('false');
});

test('a sleep in act still ends first when the machine hiccups after the stall', async () => {
  configure({ schedule: 'v2; stall 110ms before 20ms timer fires' });
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const order = [];
  async function load() {
    await sleep(20);
    const timers = [10, 12].map((ms) => sleep(ms).then(() => order.push(ms)));
    for (const end = Date.now() + 30; Date.now() < end;);
    await Promise.all(timers);
    return 'Soup';
  }
  render(<Dish load={load} />);
  await act(() => sleep(100));
  expect([screen.queryByText('Soup'), ...order]).toEqual([null]);
  await screen.findByText('Soup', {}, { timeout: 10_000 });
  expect(order).toEqual([10, 12]);
});
