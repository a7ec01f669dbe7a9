import { fireEvent, render, screen } from '@testing-library/react';
import { createMemoryRouter, RouterProvider } from 'react-router';
import { Menu, routes } from './routes';

const visit = (path: string, given: Parameters<typeof createMemoryRouter>[0] = routes) =>
  render(<RouterProvider router={createMemoryRouter(given, { initialEntries: [path] })} />);

test.each(['/', '/bare'])('shows the menu at %s', async (path) => {
  visit(path);
  await screen.findByText('Soup');
});

test("the test's own route lacks the states that the application's has", async () => {
  visit('/own', [{ path: '/own', loader: () => ['Soup'], element: <Menu /> }]);
  await screen.findByText('Soup');
});

test.each(['/order', '/send'])('orders at %s', async (path) => {
  globalThis.fetch = runnerApi.fn(async () => ({ ok: true, json: async () => ({}) }));
  visit(path);
  fireEvent.click(screen.getByText('Order'));
  await screen.findByText('Ordered');
});
