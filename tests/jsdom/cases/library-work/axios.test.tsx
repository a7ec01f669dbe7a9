import { render, screen } from '@testing-library/react';
import axios from 'axios';
import MockAdapter from 'axios-mock-adapter';
import { Sound, StaysLoading } from '../failures/app';

const client = axios.create();
new MockAdapter(client).onGet('/api/dishes').reply(200, ['Soup']);
const load = async () => (await client.get('/api/dishes')).data;

test.each(Object.entries({ Sound, StaysLoading }))('%s shows the menu', async (_, Menu) => {
  render(<Menu load={load} />);
  await screen.findByText('Soup');
});
