import { gql } from '@apollo/client';
import { useMutation, useQuery } from '@apollo/client/react';
import { MockedProvider } from '@apollo/client/testing/react';
import { fireEvent, render, screen } from '@testing-library/react';

const DISHES = gql`
  query Dishes {
    dishes
  }
`;
const ORDER = gql`
  mutation Order {
    order
  }
`;

function Menu() {
  const { data, loading } = useQuery<{ dishes: string[] }>(DISHES);
  const [order, ordered] = useMutation(ORDER, { onError() {} });
  if (loading) return <p>Loading…</p>;
  return (
    <>
      <p>{data?.dishes.join() || 'No dishes'}</p>
      <button onClick={() => order().catch(() => {})}>{ordered.loading ? 'Ordering…' : 'Order'}</button>
      <p>{ordered.error ? 'That did not work' : ordered.data ? 'Ordered' : ''}</p>
    </>
  );
}

test('a failed query', async () => {
  const mocks = [{ request: { query: DISHES }, result: { errors: [{ message: 'Away' }] } }];
  render(
    <MockedProvider mocks={mocks}>
      <Menu />
    </MockedProvider>,
  );
  await screen.findByText('No dishes');
});

test('shows the menu and orders', async () => {
  const mocks = [
    { request: { query: DISHES }, result: { data: { dishes: ['Soup'] } } },
    { request: { query: ORDER }, result: { data: { order: true } } },
  ];
  render(
    <MockedProvider mocks={mocks}>
      <Menu />
    </MockedProvider>,
  );
  fireEvent.click(await screen.findByText('Order'));
  await screen.findByText('Ordered');
});
