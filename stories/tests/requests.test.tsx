// The catalogue's lessons on requests, as Jest and Vitest tests. A mistake passes only if exactly its rule fires.
import { act, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { configure, network, settled, timeline } from 'storybook-addon-act-timeline/test';
import { UserProfile } from '../../components/UserProfile';
import { EffectWithoutDependencies } from '../pitfalls/faulty/EffectWithoutDependencies';
import { StaleProfile } from '../pitfalls/faulty/StaleProfile';
import { UserSwitcher } from '../UserSwitcher';

const NAMES = { 1: 'Ada Park', 2: 'Bo Lind' };
const HANDLERS = [
  http.get('/api/users/:id', ({ params: { id } }) =>
    HttpResponse.json({ id: Number(id), name: NAMES[id], role: 'Editor' }),
  ),
];
const server = setupServer(...HANDLERS);
beforeAll(() => server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' }));
afterEach(() => server.resetHandlers(...HANDLERS));
afterAll(() => server.close());

configure({ test: 'error', rules: { 'slow-wait': 'off' } });
const PATIENT = { timeout: 10_000 };

describe('ending early', () => {
  test('mistake: the response comes after the test', () => {
    configure({ expect: ['late-update'], settle: 10_000 });
    render(<UserProfile id={1} />);

    expect(screen.getByText('Loading profile…')).toBeTruthy();
  });

  test('fixed: wait for what the response shows', async () => {
    render(<UserProfile id={1} />);

    expect(await screen.findByText('Ada Park', {}, PATIENT)).toBeTruthy();
    expect(timeline.updates({ component: 'UserProfile' })).toMatchObject([{ verdict: 'awaited' }]);
  });
});

describe('a missing await', () => {
  test('mistake: the wait is never awaited, and so checks nothing', async () => {
    configure({ expect: ['missing-await'] });
    render(<UserProfile id={1} />);
    await screen.findByText('Ada Park', {}, PATIENT);

    waitFor(() => expect(screen.getByText('Editor')).toBeTruthy());
    await settled();
  });
});

describe('act around everything', () => {
  test('mistake: user-event already uses act', async () => {
    configure({ expect: ['needless-act'] });
    render(<UserSwitcher Profile={UserProfile} />);
    await screen.findByText('Ada Park', {}, PATIENT);
    const second = network.hold('GET /api/users/2');

    await act(() => userEvent.click(screen.getByRole('button', { name: 'Next user' })));

    await second.release();
    expect(screen.getByText('Bo Lind')).toBeTruthy();
  });
});

describe('a stale response', () => {
  async function answerFirstLast(Profile) {
    const first = network.hold('GET /api/users/1');
    render(<UserSwitcher Profile={Profile} />);
    await userEvent.click(screen.getByRole('button', { name: 'Next user' }));
    await screen.findByText('Bo Lind', {}, PATIENT);
    await first.release();
  }

  test('mistake: the older response wins', async () => {
    configure({ expect: ['stale-response'] });
    await answerFirstLast(StaleProfile);

    expect(screen.getByText('Ada Park')).toBeTruthy();
  });

  test('fixed: the older request is aborted', async () => {
    await answerFirstLast(UserProfile);

    expect(screen.getByText('Bo Lind')).toBeTruthy();
  });
});

describe('an endless loop', () => {
  test('mistake: each response runs the effect again', async () => {
    configure({ expect: ['render-loop'] });
    const held = network.hold('GET /api/users/:id');
    render(<EffectWithoutDependencies />);

    for (let turn = 0; turn < 12; turn++) await (await held.waiting(1))[0].release();

    await held.waiting(1);
    expect(network.requests()).toHaveLength(13);
  });
});

describe('no handler', () => {
  test('mistake: the error state is shown for the wrong reason', async () => {
    configure({ expect: ['unhandled-request'] });
    server.resetHandlers(http.get('/api/user/:id', () => new HttpResponse(null, { status: 500 })));
    render(<UserProfile id={1} />);

    expect(await screen.findByText('The profile could not be loaded.', {}, PATIENT)).toBeTruthy();
  });
});
