import { fireEvent, userEvent, waitFor } from '@storybook/test';
import React, { StrictMode } from 'react';
import { act, settled } from 'storybook-addon-act-timeline/test';
import { EveryUpdate, makeProps, triggers } from './every-update';

/** Turns the act environment on, as Jest has it, and notes which update each of React's warnings is about. */
function consultReact() {
  const oracle = (window.oracle = { warnedAbout: [], otherErrors: [] });
  const { error } = console;
  const flag = globalThis.IS_REACT_ACT_ENVIRONMENT;
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  console.error = (message) => {
    const { run } = globalThis.__ACT_TIMELINE_RECORDER__;
    if (!/not wrapped in act/.test(message)) oracle.otherErrors.push(String(message));
    // React warns right after the recorder has seen the update. A missed update shows as a wrong or repeated id.
    else if (run && !run.closed) oracle.warnedAbout.push(run.events.findLast(({ kind }) => kind === 'update')?.id);
  };
  return () => {
    console.error = error;
    globalThis.IS_REACT_ACT_ENVIRONMENT = flag;
  };
}

export default {
  title: 'Recorder/Oracle',
  loaders: [makeProps],
  beforeEach: consultReact,
  render: (_args, { loaded }) => <EveryUpdate {...loaded} />,
  parameters: { actTimeline: { settle: 20_000 } },
};

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const kinds = () => Object.keys(triggers).sort();

async function duringWait(work, delay = 0) {
  let done = false;
  setTimeout(() => (work(), (done = true)), delay);
  await waitFor(() => done || Promise.reject(new Error('not yet')), { interval: 1, timeout: 20_000 });
}

const eachKind = (perform) => ({
  play: async () => {
    for (const kind of kinds()) await perform(() => triggers[kind]());
  },
});

export const Unguarded = eachKind(async (trigger) => (trigger(), await sleep(5)));
export const InsideAct = eachKind((trigger) => act(async () => trigger()));
export const Awaited = eachKind((trigger) => duringWait(() => (trigger(), triggers.suspense())).then(() => settled()));
export const Late = { play: () => kinds().forEach((kind, at) => setTimeout(() => triggers[kind](), 5 * at)) };
export const Strict = {
  ...Unguarded,
  decorators: [
    (Story) => (
      <StrictMode>
        <Story />
      </StrictMode>
    ),
  ],
};

/** A sequence of updates, waits and act scopes drawn from `window.oracleSeed`. */
export const Random = {
  play: async ({ canvas }) => {
    let seed = window.oracleSeed ?? 1;
    const pick = (list) => list[((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % list.length];
    const update = () => {
      const kind = pick(kinds());
      return () => triggers[kind]();
    };
    const button = () => canvas.getByText(/Plain/);
    const moves = [
      () => update()(),
      () => void setTimeout(update(), pick([0, 3, 10, 25])),
      () => void Promise.resolve().then(update()),
      () => void requestAnimationFrame(update()),
      () => sleep(pick([0, 2, 8])),
      () => act(update()),
      () => act(() => sleep(pick([0, 4])).then(update())),
      () => act(() => act(update())),
      () => React.act(async () => update()()),
      () => duringWait(update(), pick([0, 5])),
      () => canvas.findByText(/Plain/),
      () => (triggers.suspense(), settled()),
      () => userEvent.click(button(), { delay: pick([0, 2]) }),
      () => fireEvent.click(button()),
    ];
    for (let move = 0; move < 30; move++) await pick(moves)();
    setTimeout(update(), 5);
    triggers.suspense();
  },
};
