import {
  createMemoryHistory,
  createRootRoute,
  createRoute,
  createRouter,
  RouterProvider,
} from '@tanstack/react-router';
import { render, screen } from '@testing-library/react';

test('shows the first wine', async () => {
  const root = createRootRoute();
  const Wine = () => <p>{(wines.useLoaderData() as string[]).join() || 'No wines'}</p>;
  const wines = createRoute({
    getParentRoute: () => root,
    path: '/wines',
    loader: async () => ['Port'],
    component: Wine,
    pendingComponent: () => <p>Loading…</p>,
    errorComponent: () => <p>No wines</p>,
  });
  const history = createMemoryHistory({ initialEntries: ['/wines'] });
  render(<RouterProvider router={createRouter({ routeTree: root.addChildren([wines]), history })} />);
  await screen.findByText('Port');
});
