import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { network, settled } from 'storybook-addon-act-timeline/test';
import { UserProfile } from '../../components/UserProfile';
import { longTimeouts } from '../long-timeouts';
import { user } from '../server/handlers';
import { verdictsOf } from '../verdicts';
import { EffectWithoutDependencies } from './faulty/EffectWithoutDependencies';
import { FetchInRender } from './faulty/FetchInRender';

const TURNS = 12;

let held: ReturnType<typeof network.hold>;

async function turnLoop() {
  for (let turn = 0; turn < TURNS; turn++) {
    const [request] = await held.waiting(1);
    await request!.release();
  }
  await held.waiting(1);
}

/** The screen looks right, and the component never stops asking. Here a hold lets the loop turn a few times and then parks it. */
const meta = {
  title: 'Pitfalls/11 Endless loop',
  parameters: { msw: { handlers: [user] } },
  beforeEach() {
    held = network.hold('GET /api/users/:id');
    return longTimeouts();
  },
} satisfies Meta;
export default meta;
type Story = StoryObj<typeof meta>;

/** A staircase: render → request → update → render. Every update is `awaited`, so verdicts alone do not show it. */
export const MistakeInRender: Story = {
  parameters: { actTimeline: { expect: ['render-loop'] } },
  render: () => <FetchInRender />,
  play: async ({ canvas }) => {
    await turnLoop();

    await expect(canvas.getByText('Ada Park')).toBeVisible();
    await expect(network.requests()).toHaveLength(TURNS + 1);
    await expect(verdictsOf('FetchInRender')).toEqual(Array(TURNS).fill('awaited'));
  },
};

/** The same staircase, with an effect in each step. */
export const MistakeInEffect: Story = {
  parameters: { actTimeline: { expect: ['render-loop'] } },
  render: () => <EffectWithoutDependencies />,
  play: async ({ canvas }) => {
    await turnLoop();

    await expect(canvas.getByText('Ada Park')).toBeVisible();
    await expect(network.requests()).toHaveLength(TURNS + 1);
    await expect(verdictsOf('EffectWithoutDependencies')).toEqual(Array(TURNS).fill('awaited'));
  },
};

/** An effect that depends on the id: one request, one update, and then quiet. */
export const Fixed: Story = {
  render: () => <UserProfile id={1} />,
  play: async ({ canvas }) => {
    await held.release();
    await settled();

    await expect(canvas.getByText('Ada Park')).toBeVisible();
    await expect(network.requests()).toHaveLength(1);
    await expect(verdictsOf('UserProfile')).toEqual(['awaited']);
  },
};
