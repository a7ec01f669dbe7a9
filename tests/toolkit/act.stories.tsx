import { expect } from '@storybook/test';
import { useState } from 'react';
import { act, timeline } from 'storybook-addon-act-timeline/test';
import { expectError } from './expect-error';

let set;
function Value() {
  const [value, setValue] = useState('start');
  set = setValue;
  if (value === 'bad') throw new Error('bad render');
  return <p>{value}</p>;
}

export default { title: 'Toolkit/Act', component: Value };

const tick = () => new Promise((resolve) => setTimeout(resolve));
const misuses = () =>
  timeline
    .events('act')
    .filter(({ opener }) => opener === 'toolkit')
    .map(({ misuse }) => misuse?.join());

/** A later scope flushes, the flag is back, and an update outside is seen as outside. */
async function expectSoundAct(canvas) {
  act(() => set('sound'));
  canvas.getByText('sound');
  await expect(globalThis.IS_REACT_ACT_ENVIRONMENT).toBeUndefined();
  set('outside');
  await expect(timeline.updates().at(-1).verdict).toBe('unguarded');
}

export const SyncAndAsync = {
  play: async ({ canvas }) => {
    await expect(await act(() => (set('sync'), globalThis.IS_REACT_ACT_ENVIRONMENT))).toBe(true);
    await expect(await act(() => tick().then(() => (set('async'), 7)))).toBe(7);
    canvas.getByText('async');
    await expect(timeline.updates({ component: 'Value', verdict: 'act' })).toHaveLength(2);
    await expect(misuses()).toEqual([undefined, undefined]);
    await expectSoundAct(canvas);
  },
};

export const CallbackThrows = {
  play: async ({ canvas }) => {
    await expectError(() => act(() => JSON.parse('{')), /JSON/);
    await expectError(() => act(() => Promise.reject(new Error('refused'))), /refused/);
    await expectError(() => act(Promise.resolve()), /takes a function/);
    await expectSoundAct(canvas);
  },
};

export const NotAwaited = {
  play: async ({ canvas }) => {
    act(async () => set('forgotten'));
    while (timeline.events('act').at(-1).end === undefined) await tick();
    await expect(misuses()).toEqual(['not-awaited']);
    await expectSoundAct(canvas);
  },
};

export const Overlapping = {
  play: async ({ canvas }) => {
    const first = act(async () => set('first'));
    await act(async () => (await first, await tick(), set('second')));
    while (timeline.events('act').some(({ end }) => end === undefined)) await tick();
    await expect(misuses()).toEqual(['overlap', undefined]);
    await expectSoundAct(canvas);
  },
};

export const LeftOpen = { play: () => void act(() => new Promise(() => {})) };
export const AfterLeftOpen = { play: ({ canvas }) => expectSoundAct(canvas) };

export const WaitOutlastsScope = {
  play: async ({ canvas }) => {
    act(async () => set('later'));
    await canvas.findByText('later', {}, { timeout: 20_000 });
  },
};
export const AfterWaitOutlastsScope = AfterLeftOpen;

export const TimelineMisuse = {
  play: async () => {
    await expectError(() => timeline.updates({ verdict: 'lat' }), /"lat" is not a verdict.*late/);
    await expectError(() => timeline.updates({ state: 'value' }), /await timeline\.trace\(\)/);
    await expectError(() => timeline.events('updates'), /kind of event/);
    act(() => set('named'));
    await expect((await timeline.trace()).events.findLast(({ kind }) => kind === 'update').state).toBe('value');
  },
};
