import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, userEvent } from '@storybook/test';
import { useCallback, useState } from 'react';
import { act } from 'storybook-addon-act-timeline/test';
import { Counter } from '../../components/Counter';
import { verdictsOf } from '../verdicts';

/** Nothing here is asynchronous. Every update lands inside `act`, and the stories differ in who opens it. */
const meta = { title: 'Components/Counter', component: Counter } satisfies Meta<typeof Counter>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Testing Library opens an `act` scope around each event of a click. The effect has run by the time it closes. */
export const WithUserEvent: Story = {
  name: 'With userEvent',
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));

    await expect(canvas.getByText('Count: 2')).toBeVisible();
    await expect(document.title).toBe('Count: 2');
    await expect(verdictsOf('Counter')).toEqual(['act', 'act']);
  },
};

/** `fireEvent` sends one event, in one synchronous `act` scope. There is nothing to wait for. */
export const WithFireEvent: Story = {
  name: 'With fireEvent',
  play: async ({ canvas }) => {
    await fireEvent.click(canvas.getByRole('button', { name: 'Add one' }));

    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('Counter')).toEqual(['act']);
  },
};

/** A raw DOM event passes Testing Library by, so the story opens the scope: see the `act` lane. */
export const RawEventInsideAct: Story = {
  play: async ({ canvas }) => {
    const button = canvas.getByRole('button', { name: 'Add one' });
    await act(() => button.dispatchEvent(new MouseEvent('click', { bubbles: true })));

    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('Counter')).toEqual(['act']);
  },
};

function EffectLog() {
  const [log, setLog] = useState<string[]>([]);
  const note = useCallback(
    (type: string, count: number) => setLog((lines) => [...lines, `${type} effect saw ${count}`]),
    [],
  );

  return (
    <>
      <Counter onEffect={note} />
      <div className="card">
        <ol className="list" aria-label="Effects">
          {log.map((line, index) => (
            <li key={index}>{line}</li>
          ))}
        </ol>
      </div>
    </>
  );
}

/** Select the updates of `EffectLog` in turn: a layout effect causes the first of each pair, a passive one the second. */
export const EffectsInOrder: Story = {
  render: () => <EffectLog />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));

    await expect(canvas.getAllByRole('listitem').map((item) => item.textContent)).toEqual([
      'layout effect saw 0',
      'passive effect saw 0',
      'layout effect saw 1',
      'passive effect saw 1',
    ]);
    await expect(verdictsOf('EffectLog')).toEqual(['act', 'act', 'act', 'act']);
  },
};

/** No play function, so no test is running. Click the button yourself: your updates are `free`. */
export const ByHand: Story = {};
