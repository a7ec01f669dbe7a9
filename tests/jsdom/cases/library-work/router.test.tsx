import { fireEvent, render, screen } from '@testing-library/react';
import { createMemoryRouter, RouterProvider, useFetcher, useLoaderData } from 'react-router';

function Menu() {
  const dishes = useLoaderData<string[]>();
  return <p>{dishes.join() || 'No dishes'}</p>;
}

function Order() {
  const { state, data, submit } = useFetcher();
  return (
    <>
      <button onClick={() => submit({ dish: 'Soup' }, { method: 'post', encType: 'application/json' })}>Order</button>
      <p>{state === 'idle' ? data?.isOrdered && 'Ordered' : 'Ordering…'}</p>
    </>
  );
}

test('a route with every state', async () => {
  const states = { hydrateFallbackElement: <p>Loading…</p>, errorElement: <p>The menu is away</p> };
  const routes = [{ path: '/', loader: async () => ['Soup'], Component: Menu, ...states }];
  render(<RouterProvider router={createMemoryRouter(routes)} />);
  await screen.findByText('Soup');
});

test('a route with none', async () => {
  const routes = [{ path: '/bare', loader: () => ['Soup'], Component: Menu }];
  render(<RouterProvider router={createMemoryRouter(routes, { initialEntries: ['/bare'] })} />);
  await screen.findByText('Soup');
});

test('an action', async () => {
  const routes = [{ path: '/', action: async () => ({ isOrdered: true }), Component: Order, errorElement: <p>That did not work</p> }];
  render(<RouterProvider router={createMemoryRouter(routes)} />);
  fireEvent.click(screen.getByText('Order'));
  await screen.findByText('Ordered');
});
