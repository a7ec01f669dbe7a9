import { act, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEffect, useState } from 'react';
import { configure } from 'storybook-addon-act-timeline/test';
import { Dish, Later, mocks } from './parts';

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

describe('with all work delayed', () => {
  const PATIENT = { timeout: 10_000 };
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const heading = () => screen.getByRole('heading');
  beforeEach(() => configure({ schedule: 'v3; delay all work' }));

  test('a render waits until the test cannot go on without it', async () => {
    render(<Dish load={async () => 'Soup'} />);
    await userEvent.tab();
    expect(heading().textContent).toBe('Loading');
    await screen.findByText('Soup', {}, PATIENT);
  });

  test('a wait on a mock ends before the render that follows the call', async () => {
    const onTime = mocks.fn();
    render(<Later ms={5} onTime={onTime} />);
    await waitFor(() => expect(onTime).toHaveBeenCalled(), PATIENT);
    expect(screen.queryByText('Late')).toBeNull();
    await screen.findByText('Late', {}, PATIENT);
  });

  test('effects come after the wait, and an async act lets them run', async () => {
    render(<Title />);
    expect((await screen.findByRole('heading', {}, PATIENT)).dataset.seen).toBe('false');
    await act(async () => {});
    expect(heading().dataset.seen).toBe('true');
  });

  test('timers keep their order, and only the second of a chain comes after a sleep', async () => {
    const order = [];
    const note = (name, ms, then) => setTimeout(() => (order.push(name), then?.()), ms);
    render(<Dish load={() => new Promise(() => (note('a', 10, () => note('c', 1)), note('b', 20)))} />);
    await act(() => sleep(100));
    expect(order).toEqual(['a', 'b']);
    await waitFor(() => expect(order).toEqual(['a', 'b', 'c']), PATIENT);
  });

  test('a promise that the test awaits gets the timers that it needs', async () => {
    let loading;
    render(
      <Dish
        load={() =>
          (loading = sleep(5)
            .then(() => sleep(5))
            .then(() => 'Soup'))
        }
      />,
    );
    await act(() => loading);
    expect(heading().textContent).toBe('Soup');
  });
});

test('with the test delayed, a timer that is under way fires before the next step', async () => {
  configure({ schedule: 'v3; delay the test' });
  const [soon, late] = [mocks.fn(), mocks.fn()];
  render([soon, late].map((onTime, at) => <Later key={at} ms={at ? 20_000 : 500} onTime={onTime} />));
  await userEvent.tab();
  expect([soon, late].map(({ mock }) => mock.calls.length)).toEqual([1, 0]);
});

test('with each step delayed, a chain of timers and its render come before the next step', async () => {
  configure({ schedule: 'v3; delay each step' });
  render(<Dish load={() => new Promise((resolve) => setTimeout(setTimeout, 1, resolve, 1, 'Soup'))} />);
  await userEvent.tab();
  expect(screen.getByRole('heading').textContent).toBe('Soup');
});

test('a stall can take the last part of a wait away', async () => {
  configure({ schedule: 'v3; stall 900ms before findByText times out; delay each render' });
  render(<Later ms={800} />);
  await expect(screen.findByText('Late')).rejects.toThrow('Unable to find');
});
