import { fireEvent, render, screen } from '@testing-library/react';
import { Cancel, Greeting, GuestProvider, Special } from './outside';

test('Greeting names the guest', async () => {
  render(
    <GuestProvider load={runnerApi.fn(async () => 'Ada')}>
      <Greeting />
    </GuestProvider>,
  );
  await screen.findByText('Ada');
});

test('Cancel cancels', async () => {
  render(<Cancel cancel={runnerApi.fn(async () => {})} />);
  fireEvent.click(screen.getByText('Cancel'));
  await screen.findByText('Cancelled');
});

test('Special loads on a machine without a network', async () => {
  Object.defineProperty(Navigator.prototype, 'onLine', { configurable: true, get: () => false });
  render(<Special load={runnerApi.fn(async () => 'Soup')} />);
  await screen.findByText('Soup');
});
