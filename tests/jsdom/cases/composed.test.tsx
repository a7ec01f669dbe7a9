import { composeStories } from '@storybook/react';
import { expect as storybookExpect, within } from '@storybook/test';
import { render } from '@testing-library/react';
import { Dish, Later } from './parts';

const { Waits, Early } = composeStories({
  default: { title: 'Composed' },
  Waits: {
    render: () => <Later ms={20} />,
    play: async ({ canvasElement }) =>
      storybookExpect(await within(canvasElement).findByText('Late', {}, { timeout: 10_000 })).toBeTruthy(),
  },
  Early: { render: () => <Dish load={() => Promise.resolve('Soup')} /> },
});

test('a story that is played', () => Waits.play({ canvasElement: render(<Waits />).container }));
test('a story that is rendered', () => void render(<Early />));
