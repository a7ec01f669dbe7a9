import { act, fireEvent, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import {
  Below,
  CarefulForm,
  CarelessForm,
  Chat,
  Decorated,
  Filter,
  FirstDish,
  Guarded,
  LooksEmpty,
  Options,
  Patient,
  Sound,
  StaysLoading,
  Tracked,
  Trusting,
} from './app';

const dishes = () => runnerApi.fn().mockResolvedValue(['Soup']);

test.each(Object.entries({ Sound, StaysLoading, LooksEmpty, FirstDish }))('%s shows the menu', async (_, Menu) => {
  render(<Menu load={dishes()} />);
  await screen.findByText('Soup');
});

test('Sound shows that it is loading, and its error', async () => {
  render(<Sound load={runnerApi.fn().mockRejectedValue(new Error('Away'))} />);
  screen.getByText('Loading…');
  await screen.findByText('The menu is away');
});

describe('in a hook', () => {
  beforeEach(async () => {
    render(<Patient load={runnerApi.fn(async () => ['Soup'])} />);
    await screen.findByText('Soup');
  });
  test('Patient shows the menu', () => void screen.getByText('Soup'));
});

test('Tracked has a title', async () => {
  render(<Tracked track={dishes()} />);
  await screen.findByText('Menu');
});

test('Tracked has a title without dishes', async () => {
  render(<Tracked track={runnerApi.fn(async () => []).mockName('count')} />);
  await screen.findByText('Menu');
});

test('Filter has no dishes', async () => {
  await act(async () => render(<Filter load={runnerApi.fn(async () => [])} />));
  screen.getByText('All dishes');
});

test('Options has the dishes', async () => {
  render(<Options load={dishes()} />);
  await screen.findByText('Soup');
});

test('Decorated shows the menu', async () => {
  render(<Decorated load={dishes()} icon={runnerApi.fn()} />);
  await screen.findByText('Soup');
});

test('Guarded has its button', async () => {
  render(<Guarded load={runnerApi.fn(async () => ['menu:write'])} />);
  await screen.findByText('Change');
});

test('CarelessForm orders', async () => {
  render(<CarelessForm save={runnerApi.fn(async () => ({ id: 1 }))} />);
  fireEvent.change(screen.getByLabelText('Table'), { target: { value: '4' } });
  await act(async () => {
    await userEvent.click(screen.getByText('Order'));
    await userEvent.tab();
  });
  await screen.findByText('Ordered');
});

test('Below loads when the test calls its callback', async () => {
  const [onReady, load] = [runnerApi.fn(), dishes()];
  const expected = await load();
  render(<Below load={load} onReady={onReady} />);
  act(() => void onReady.mock.calls[0][0]());
  await screen.findByText(expected[0]);
});

test('CarefulForm orders', async () => {
  render(<CarefulForm save={runnerApi.fn(async () => {})} onError={runnerApi.fn()} />);
  fireEvent.click(screen.getByText('Order'));
  await screen.findByText('Ordered');
});

test('Trusting shows the menu', async () => {
  globalThis.fetch = runnerApi.fn().mockResolvedValue({ ok: true, json: async () => ['Soup'] });
  render(<Trusting />);
  await screen.findByText('Soup');
});

test('Chat sends', async () => {
  render(<Chat save={runnerApi.fn(async () => {})} />);
  await userEvent.type(screen.getByRole('textbox'), 'Soup{Enter}');
  await screen.findByText('Sent');
});
