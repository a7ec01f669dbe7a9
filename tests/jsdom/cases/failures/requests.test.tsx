import { appendFileSync } from 'node:fs';
import { fireEvent, render, screen } from '@testing-library/react';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { CarelessForm, FirstDish, loadByFetch, loadByXhr, LooksEmpty } from './app';

const server = setupServer(
  http.get('http://localhost/api/dishes', () => HttpResponse.json({ dishes: ['Soup'] })),
  http.post('http://localhost/api/orders', () => (appendFileSync('orders.log', 'order\n'), HttpResponse.json({}))),
);
beforeAll(() => server.listen());
afterAll(() => server.close());

test('LooksEmpty uses fetch', async () => {
  render(<LooksEmpty load={loadByFetch} />);
  await screen.findByText('Soup');
});

test('FirstDish uses XMLHttpRequest', async () => {
  render(<FirstDish load={loadByXhr} />);
  await screen.findByText('Soup');
});

test('CarelessForm posts', async () => {
  async function save(body: string) {
    if (!(await fetch('http://localhost/api/orders', { method: 'POST', body })).ok) throw new Error('Refused');
  }
  render(<CarelessForm save={save} />);
  fireEvent.click(screen.getByText('Order'));
  await screen.findByText('Ordered');
});
