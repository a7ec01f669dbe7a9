// Async tests and helpers, which compilers turn into code that looks least like its source.
import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Dish } from './parts';

async function order(dish: string) {
  render(<Dish load={async () => dish} />);
  await screen.findByText(dish);
}

class Page {
  async open(dish: string) {
    render(<Dish load={async () => dish} />);
  }
}

test('ends early, in an async function', async () => {
  const { container } = render(<Dish load={async () => 'Soup'} />);
  for (const text of ['Loading']) expect(container.textContent).toBe(text);
});

test('waits in a helper', async () => {
  await Promise.resolve();
  await order('Stew');
  expect(screen.getByRole('heading')).toBeTruthy();
});

test('does not await a click, after a wait', async () => {
  await order('Pie');
  userEvent.click(screen.getByText('Pie'));
});

test('ends early, in a method', async () => {
  void new Page().open('Tart');
});

test.each(['Flan'])('ends early, with a parameter: %s', async (dish) => {
  render(<Dish load={async () => dish} />);
  expect(screen.getByRole('heading')).toBeTruthy();
});
