import { render, screen } from '@testing-library/react';
import { configure } from 'storybook-addon-act-timeline/test';
import { Dish, Later } from './parts';

test('a wait that is too short', async () => {
  render(<Later ms={60_000} />);
  await screen.findByText('Late', {}, { timeout: 50 });
});

test('the gate', () => {
  configure({ test: 'error' });
  render(<Dish load={() => Promise.resolve('Soup')} />);
});

test('a test that times out', async () => {
  render(<Dish load={() => new Promise(() => {})} />);
  await screen.findByText('Soup', {}, { timeout: 1_500 }).catch(() => {});
}, 300);
