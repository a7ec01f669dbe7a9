// Each racy test passes as it is, and has a sound twin.
import { act, fireEvent, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { useEffect, useRef } from 'react';
import { Dish, mocks } from './parts';

const PATIENT = { timeout: 10_000 };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const server = setupServer(http.get('/dish', () => HttpResponse.text('Pie')));
beforeAll(() => server.listen());
afterAll(() => server.close());

describe('a response', () => {
  const load = () => fetch('/dish').then((response) => response.text());
  test('racy', async () => {
    render(<Dish load={load} />);
    await act(() => sleep(300));
    expect(screen.getByText('Pie')).toBeTruthy();
  });
  test('sound', async () => {
    render(<Dish load={load} />);
    expect(await screen.findByText('Pie', {}, PATIENT)).toBeTruthy();
  });
});

describe('a debounce', () => {
  function Search({ onSearch }) {
    const timer = useRef();
    function onChange({ target: { value } }) {
      clearTimeout(timer.current);
      timer.current = setTimeout(onSearch, 500, value);
    }
    return <input onChange={onChange} />;
  }
  async function search() {
    const searches = [];
    render(<Search onSearch={(value) => searches.push(value)} />);
    await userEvent.type(screen.getByRole('textbox'), 'abc');
    await waitFor(() => expect(searches).toContain('abc'), PATIENT);
    return searches;
  }
  test('racy', async () => expect(await search()).toEqual(['abc']));
  test('sound', async () => expect((await search()).at(-1)).toBe('abc'));
});

describe('a sleep over two timers', () => {
  const load = () =>
    sleep(20)
      .then(() => sleep(10))
      .then(() => 'Soup');
  test('racy', async () => {
    render(<Dish load={load} />);
    await act(() => sleep(300));
    expect(screen.getByText('Soup')).toBeTruthy();
  });
  test('sound', async () => {
    render(<Dish load={load} />);
    expect(await screen.findByText('Soup', {}, PATIENT)).toBeTruthy();
  });
});

describe('a notice that goes', () => {
  function Saver({ onHide }) {
    const timer = useRef();
    useEffect(() => () => clearTimeout(timer.current), []);
    return <button onClick={() => (timer.current = setTimeout(onHide, 500))}>Save</button>;
  }
  test('racy', async () => {
    const onHide = mocks.fn();
    render(<Saver onHide={onHide} />);
    await userEvent.click(screen.getByRole('button'));
    expect(screen.getByRole('button') && onHide.mock.calls).toEqual([]);
  });
  // Nothing is awaited between the click and the check, so no timer can come between.
  test('sound', () => {
    const onHide = mocks.fn();
    render(<Saver onHide={onHide} />);
    fireEvent.click(screen.getByRole('button'));
    expect(screen.getByRole('button') && onHide.mock.calls).toEqual([]);
  });
});

describe('a stub that answers at once', () => {
  test('sound', async () => {
    const { fetch } = globalThis;
    const define = (value) => Object.defineProperty(globalThis, 'fetch', { value, configurable: true });
    define(async () => 'Tea');
    await act(async () => void render(<Dish load={() => globalThis.fetch('/tea')} />));
    define(fetch);
    expect(screen.getByText('Tea')).toBeTruthy();
  });
});
