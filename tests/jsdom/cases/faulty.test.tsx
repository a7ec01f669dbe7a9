// Each test has one mistake that `act-timeline fix` can repair, but for the last.
import { act, fireEvent, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEffect, useState } from 'react';
import { createCountStore } from '../components/count-store';
import { DelayedCounter } from '../components/DelayedCounter';
import { StoreCounter } from '../components/StoreCounter';
import { Dish, Later, mocks } from './parts';

afterEach(() => void mocks.useRealTimers());

function expectText(text: string): void {
  waitFor(() => expect(screen.getByText(text)).toBeTruthy());
}

test('ends early', () => {
  render(<Dish load={() => Promise.resolve("Cook's soup")} />); // as it is served
  expect(screen.getByRole('heading')).toBeTruthy();
});

test('checks the loading state', () => {
  render(<Dish load={() => Promise.resolve('Soup')} />);
  expect(screen.getByText('Loading')).toBeTruthy();
});

test('shows nothing', () => {
  function Quiet() {
    const [, setSeen] = useState(false);
    useEffect(() => void Promise.resolve(true).then(setSeen), []);
    return <p>Quiet</p>;
  }
  render(<Quiet />);
  expect(screen.getByText('Quiet')).toBeTruthy();
  render(<Quiet />);
  expect(document.querySelectorAll('p')).toHaveLength(2);
});

test('sets a store', async () => {
  const store = createCountStore();
  render(<StoreCounter store={store} />);
  store.set(3);
  expect(await screen.findByText('Count: 3')).toBeTruthy();
});

test('focuses and blurs', () => {
  function Field() {
    const [hasFocus, setFocus] = useState(false);
    return <input data-focus={hasFocus} onFocus={() => setFocus(true)} onBlur={() => setFocus(false)} />;
  }
  const field = render(<Field />).container.firstChild;
  field.focus();
  field.blur();
  expect(document.activeElement).toBe(document.body);
});

test('awaits an event', async () => {
  function Order() {
    const [isOpen, setOpen] = useState(false);
    return isOpen ? <Dish load={async () => 'Tart'} /> : <button onClick={() => setOpen(true)} />;
  }
  render(<Order />);
  await fireEvent.click(screen.getByRole('button'));
  expect(screen.queryByRole('button')).toBeNull();
});

test('moves the clock', () => {
  mocks.useFakeTimers();
  const onTime = mocks.fn();
  render(<Later ms={50} onTime={onTime} />);
  mocks.advanceTimersByTime(50);
  expect(onTime).toHaveBeenCalled();
});

test('sleeps', async () => {
  render(<DelayedCounter />);
  fireEvent.click(screen.getByRole('button'));
  await act(() => new Promise((resolve) => setTimeout(resolve, 150)));
  expect(screen.getByRole('status').textContent).toBe('Count: 1');
});

test('sleeps through an update that shows nothing', async () => {
  function Quiet() {
    const [, setSeen] = useState(false);
    useEffect(() => void setTimeout(setSeen, 5, true), []);
    return null;
  }
  render(<Quiet />);
  await new Promise((resolve) => setTimeout(resolve, 60));
  expect(document.body.textContent).toBe('');
});

test('wraps user-event', async () => {
  render(<input />);
  await act(async () => {
    await userEvent.type(screen.getByRole('textbox'), 'a');
  });
  expect(screen.getByRole('textbox').value).toBe('a');
});

test('asserts too soon', () => {
  render(<Dish load={() => Promise.resolve('Stew')} />);
  expect(screen.getByText('Stew').tagName).toBe('H1');
});

test('has a helper in a loop', async () => {
  render(<p>One</p>);
  render(<p>Two</p>);
  ['One', 'Two'].forEach((text) => {
    expectText(text);
  });
  await screen.findByText('One');
});

test('has a component that leaks', () => {
  mocks.useFakeTimers();
  render(<Later ms={50} />).unmount();
  mocks.advanceTimersByTime(50);
  expect(document.body.textContent).toBe('');
});
