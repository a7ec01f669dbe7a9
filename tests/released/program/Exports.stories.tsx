// Each export of the browser's entry points, each parameter and the global.
import { expect, userEvent } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { useState } from 'react';
import actTimeline from 'storybook-addon-act-timeline';
import * as annotations from 'storybook-addon-act-timeline/preview';
import { act, clock, network, settled, timeline } from 'storybook-addon-act-timeline/test';

function Note() {
  const [text, setText] = useState('Empty');
  const save = () =>
    fetch('/released/note?draft=1', { method: 'POST', body: '{"text":"Milk"}' }).then(
      () => setText('Saved'),
      () => setText('Failed'),
    );
  return (
    <>
      <button onClick={save}>Save</button>
      <button onClick={() => setTimeout(() => setText(`Year ${new Date().getUTCFullYear()}`), 1000)}>Remind</button>
      <button onClick={() => setText('Cleared')}>Clear</button>
      <p>{text}</p>
    </>
  );
}

export default {
  title: 'Released/Exports',
  component: Note,
  parameters: {
    msw: { handlers: [http.post('/released/note', () => HttpResponse.json({}))] },
    actTimeline: { test: 'error' },
  },
};

const press = (canvas, name) => userEvent.click(canvas.getByRole('button', { name }));
const LONG_TIMEOUT = { timeout: 15_000 };

export const Annotations = {
  play: async () => {
    const names = ['afterEach', 'beforeEach', 'experimental_afterEach', 'initialGlobals', 'loaders', 'runStep'];
    await expect(Object.keys(annotations)).toEqual(expect.arrayContaining(names));
    await expect(Object.keys(actTimeline())).toEqual(expect.arrayContaining(names));
    await expect(annotations.initialGlobals).toMatchObject({ actTimelineNetwork: 'normal' });
  },
};

export const ActAndTimeline = {
  play: async ({ canvas }) => {
    await expect(await act(async () => (canvas.getByText('Clear').click(), 7))).toBe(7);
    const [update] = timeline.updates({ component: 'Note', verdict: 'act', type: 'state' });
    await expect(update).toMatchObject({ before: '"Empty"', after: '"Cleared"' });
    await expect(timeline.events('commit').length).toBeGreaterThan(1);
    const { version, events } = await timeline.trace();
    await expect([version, events.find(({ id }) => id === update.id).state]).toEqual([1, 'text']);
  },
};

export const Clock = {
  play: async ({ canvas }) => {
    clock.install({ now: '2030-06-01T00:00Z' });
    for (const [year, move] of [
      [2030, () => clock.advance(1000)],
      [2031, () => clock.next()],
      [2032, () => clock.runAll()],
    ]) {
      await press(canvas, 'Remind');
      await move();
      await expect(canvas.getByText(`Year ${year}`)).toBeVisible();
      clock.setDate(`${year + 1}-06-01T00:00Z`);
    }
  },
};

export const Network = {
  play: async ({ canvas }) => {
    const failing = network.hold('POST /released/note');
    await press(canvas, 'Save');
    await failing.fail();
    await expect(canvas.getByText('Failed')).toBeVisible();

    const held = network.hold(/note$/);
    await press(canvas, 'Save');
    const [request] = await held.waiting(1, LONG_TIMEOUT);
    await expect(request).toMatchObject({ method: 'POST', query: { draft: '1' }, body: { text: 'Milk' } });
    await request.release();
    await held.release();
    await settled(LONG_TIMEOUT);
    await expect(canvas.getByText('Saved')).toBeVisible();
    await expect(network.requests('/released/*').map(({ status }) => status)).toEqual([undefined, 200]);
  },
};

export const Offline = {
  globals: { actTimelineNetwork: 'offline' },
  play: async ({ canvas }) => {
    await press(canvas, 'Save');
    await canvas.findByText('Failed', {}, LONG_TIMEOUT);
  },
};

const unguarded = (actTimeline) => ({
  parameters: { actTimeline },
  play: ({ canvas }) => canvas.getByText('Clear').click(),
});

export const Expected = unguarded({ expect: ['unguarded-update'] });
export const Ignored = unguarded({ ignore: ['Note', /vendor/], expect: [] });
export const RuleOff = unguarded({ rules: { 'unguarded-update': 'off' }, settle: 0 });
export const TestOff = unguarded({ test: 'off' });
export const Disabled = unguarded({ disable: true });
