import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { network, settled } from 'storybook-addon-act-timeline/test';
import { Suggestion } from '../../components/Suggestion';
import { useActivity } from '../../components/use-activity';
import { useFacts } from '../../components/use-facts';
import { longTimeouts } from '../long-timeouts';
import { respond } from '../server/handlers';
import { expectAwaited, verdictsOf } from '../verdicts';

const FACTS: Record<string, string[]> = {
  'sourdough bread': ['Sourdough rises on wild yeast.'],
  bread: ['Bread goes stale faster in a fridge.'],
};
const facts = respond('GET /api/facts', (query) => FACTS[query.get('about')!] ?? []);
const searches = () => network.requests('GET /api/facts').map(({ query }) => query.about);

let held: ReturnType<typeof network.hold>;

/** Two custom hooks in a chain: each request needs the response to the one before. */
const meta = {
  title: 'Components/Suggestion',
  component: Suggestion,
  parameters: { msw: { handlers: [respond('GET /api/activity', () => 'Bake sourdough bread'), facts] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof Suggestion>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Two requests like steps of a stair, and one wait across both. */
export const DirectHit: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Sourdough rises on wild yeast.')).toBeVisible();
    await expect(searches()).toEqual(['sourdough bread']);
    await expectAwaited('Suggestion');
  },
};

/** A third step. Select the last update, and its chain goes back through all three requests. */
export const Fallback: Story = {
  tags: ['flow'],
  parameters: { msw: { handlers: [respond('GET /api/activity', () => 'Bake banana bread'), facts] } },
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Bread goes stale faster in a fridge.')).toBeVisible();
    await expect(searches()).toEqual(['banana bread', 'bread']);
    await expectAwaited('Suggestion');
  },
};

/** While the first request is held, everything else settles, and still there is no second. */
export const NoEarlySecondRequest: Story = {
  beforeEach() {
    held = network.hold('GET /api/activity');
  },
  play: async ({ canvas }) => {
    await held.waiting(1);
    await settled();
    await expect(canvas.getByText('Thinking of something…')).toBeVisible();
    await expect(searches()).toEqual([]);

    await held.release();
    await expect(await canvas.findByText('Sourdough rises on wild yeast.')).toBeVisible();
    await expect(verdictsOf('Suggestion')).toEqual(['awaited', 'awaited']);
  },
};

function Hooks() {
  const results = { useActivity: useActivity(), useFacts: useFacts('Eat rye bread') };

  return (
    <div className="card">
      {Object.entries(results).map(([hook, result]) => (
        <p key={hook}>{`${hook}: ${result.status === 'loaded' ? result.data : result.status}`}</p>
      ))}
    </div>
  );
}

/** A harness prints what each hook returns. The updates belong to `Hooks`, and the two chains now run side by side. */
export const HooksAlone: Story = {
  render: () => <Hooks />,
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('useActivity: Bake sourdough bread')).toBeVisible();
    await expect(await canvas.findByText('useFacts: Bread goes stale faster in a fridge.')).toBeVisible();
    await expectAwaited('Hooks');
  },
};
