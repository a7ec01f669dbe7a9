import { expect, screen, userEvent, waitFor } from '@storybook/test';
import { delay, http, HttpResponse } from 'msw';
import { Booking, Buoys, Harbour, Logbook, ShorePower, Skipper } from './Library';

export default { title: 'Flow/Library', tags: ['!test'] };

const PATIENT = { timeout: 60_000 };

/** Gives these answers in turn, and then keeps to the last. A number is a status. */
const answers = (path, list, wait = 120) =>
  http.all(path, async () => {
    const answer = list.length > 1 ? list.shift() : list[0];
    await delay(wait);
    return typeof answer === 'number' ? new HttpResponse(null, { status: answer }) : HttpResponse.json(answer);
  });

const story = (element, handlers, ...steps) => ({
  render: () => element,
  parameters: { msw: { handlers: [handlers].flat() } },
  ...(steps.length > 0 && {
    async play() {
      for (const step of steps) await step();
    },
  }),
});
const see = (text) => () => screen.findByText(text, {}, PATIENT);
const click = (text) => async () => userEvent.click(await see(text)());
const BERTHS = ['Noord', 'Zuid'];

export const Full = story(<Harbour />, answers('/berths', [BERTHS]), see('Noord'));
export const Vacant = story(<Harbour />, answers('/berths', [[]]), see('Geen ligplaatsen'));
export const SecondTry = story(<Harbour />, answers('/berths', [502, BERTHS]), click('Opnieuw'), see('Noord'));
export const Persistent = story(<Harbour retry={3} />, answers('/berths', [BERTHS]), see('Noord'));
export const Slow = story(<Harbour />, answers('/berths', [BERTHS], 1500));
export const Endless = story(<Harbour />, answers('/berths', [BERTHS], 'infinite'));

const release = (text) => [click('Release berth'), click('Confirm'), see(text)];
export const Released = story(<Booking />, answers('/booking', [{}]), ...release('Berth released'));
export const Kept = story(<Booking />, answers('/booking', [423]), ...release('The boat is still there.'));

export const PowerRefused = story(<ShorePower />, answers('/power', [503]), click('Shore power'), () =>
  waitFor(() => expect(screen.getByRole('checkbox')).not.toBeChecked(), PATIENT),
);

export const Known = story(<Skipper />, answers('/graphql', [{ data: { skipper: 'Maud' } }]), see(/Bonjour/));
export const Expired = story(<Skipper />, answers('/graphql', [{ errors: [{ message: 'x' }] }]), see(/Reconnectez/));

const signature = http.post('/signature', () => {
  top.signatures = (top.signatures ?? 0) + 1;
  return HttpResponse.json({});
});
export const Signed = story(
  <Logbook />,
  [answers('/boat', [{ name: 'Zeester' }]), answers('/entries', [[1, 2]]), signature],
  click('Sign 2 entries'),
  see('Signed'),
);

export const ManyRequests = story(<Buoys />, answers('/buoys/*', [{}], 0), see('14 buoys'));
