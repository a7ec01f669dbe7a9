import { expect, userEvent, waitFor } from '@storybook/test';
import { delay, http, HttpResponse } from 'msw';
import { useEffect, useState } from 'react';
import { clock, settled, timeline } from 'storybook-addon-act-timeline/test';
import { drafts, pause, seed } from '../rules/elsewhere';
import { expectError } from './expect-error';

const HOUR = 3_600_000;
const LONG_TIMEOUT = { timeout: 20_000 };

/** Each step's timer is set by the effect of the step before, so React has to render in between. */
function Steps({ last = 3 }) {
  const [step, setStep] = useState(0);
  useEffect(() => {
    if (step === last) return;
    const timer = setTimeout(async () => setStep(await (step + 1)), HOUR);
    return () => clearTimeout(timer);
  }, [step, last]);
  return <p>Step {step}</p>;
}

function Starter({ start }) {
  const [text, setText] = useState('idle');
  return <button onClick={() => start(setText)}>{text}</button>;
}

export default { title: 'Toolkit/Clock', render: (args) => <Steps {...args} /> };

const starting = (start, play) => ({
  render: () => <Starter start={start} />,
  beforeEach: () => clock.install({ now: '2030-01-01T00:00Z' }),
  play: async (context) => (await userEvent.click(context.canvas.getByRole('button')), play(context)),
});

export const Chain = {
  play: async ({ canvas }) => {
    await expectError(() => clock.advance(1), /Call clock\.install\(\) first/);
    clock.install();
    await clock.advance(HOUR - 1);
    canvas.getByText('Step 0');
    await clock.advance(HOUR + 1);
    canvas.getByText('Step 2');
    await clock.next();
    canvas.getByText('Step 3');
    await expect(timeline.updates({ component: 'Steps' }).map(({ verdict }) => verdict)).toEqual(['act', 'act', 'act']);
    await expectError(() => clock.next(), /found no timer/);
    await expectError(() => clock.advance('1s'), /number of milliseconds/);
  },
};

export const RunAll = {
  play: async ({ canvas }) => (clock.install(), await clock.runAll(), canvas.getByText('Step 3')),
};

export const Endless = starting(
  (setText) => (window.endless = setInterval(() => setText('tick'), 100)),
  async () => {
    await expectError(
      () => clock.runAll(),
      /do not end[^]*100 ms interval, started at tests\/toolkit\/clock\.stories\.tsx:\d+/,
    );
    clearInterval(window.endless);
  },
);

export const DateAndFrames = starting(
  (setText) => requestAnimationFrame(() => setText(new Date().toISOString())),
  async ({ canvas }) => {
    await clock.advance(15);
    canvas.getByText('idle');
    await clock.advance(1);
    canvas.getByText('2030-01-01T00:00:00.016Z');
    clock.setDate('2031-05-05T00:00Z');
    await expect([new Date().getUTCFullYear(), new Date(0).getTime(), new Date() instanceof Date]).toEqual([
      2031,
      0,
      true,
    ]);
    await expectError(() => clock.setDate('soon'), /not a date/);
  },
);

export const ToolsStayReal = {
  ...starting(
    (setText) =>
      fetch('/slow', { method: 'POST', body: '{}' })
        .then((response) => response.text())
        .then(setText),
    async ({ canvas }) => {
      await canvas.findByText('answered', {}, LONG_TIMEOUT);
      await expectError(() => waitFor(() => canvas.getByText('never'), { timeout: 20 }), /Unable to find/);
      await userEvent.keyboard('ab', { delay: 2 });
      await new Promise((resolve) => setTimeout(resolve, 2));
      await settled();
    },
  ),
  parameters: {
    msw: {
      handlers: [
        http.post(
          '/slow',
          async ({ request }) => (await request.json(), await delay(20), HttpResponse.text('answered')),
        ),
      ],
    },
  },
};

export const FailsWhileInstalled = { play: () => (clock.install({ now: 0 }), Promise.reject(new Error('on purpose'))) };

export const RealAgain = {
  render: () => (
    <Starter start={(setText) => setTimeout(() => setText(`year ${new Date().getFullYear() > 2020}`), 5)} />
  ),
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button'));
    await canvas.findByText('year true', {}, LONG_TIMEOUT);
  },
};

export const Settled = {
  render: () => <Starter start={(setText) => setTimeout(() => requestAnimationFrame(() => setText('done')), 30)} />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button'), { delay: null });
    await settled(LONG_TIMEOUT);
    canvas.getByText('done');
  },
};

export const SettledGivesUp = {
  play: () =>
    expectError(
      () => settled({ timeout: 20 }),
      /gave up after 20 ms[^]*3,600,000 ms timer, started by Steps at tests\/toolkit\/clock\.stories\.tsx:\d+/,
    ),
};

export const FramesRunForward = starting(
  (show) => {
    const times = [];
    requestAnimationFrame(function draw(time) {
      times.push(time);
      show(times.every((one, at) => at === 0 || one > times[at - 1]) ? `forward ${times.length}` : 'backward');
      if (times.length < 50) requestAnimationFrame(draw);
    });
  },
  async ({ canvas }) => {
    for (const ms of [400, 400]) await clock.advance(ms);
    canvas.getByText('forward 50');
  },
);

export const AbortTimeoutAndIntl = starting(
  (show) => {
    const signal = AbortSignal.timeout(HOUR);
    const year = new Intl.DateTimeFormat('en', { year: 'numeric', timeZone: 'UTC' });
    signal.onabort = () => show(`${signal.reason.name} ${year.format()} ${year.formatToParts()[0].value}`);
    clearTimeout(`${setTimeout(() => show('not cleared'), 2 * HOUR)}`);
  },
  async ({ canvas }) => {
    await clock.advance(HOUR - 1);
    canvas.getByText('idle');
    await clock.runAll();
    canvas.getByText('TimeoutError 2030 2030');
  },
);

export const PlaysOwnTimers = {
  async play() {
    clock.install();
    await pause(10);
    await seed();
    const kept = pause(10);
    timeline.events('timer');
    await kept;
    // Play does not await this one, so it is the application's.
    void drafts.save();
    await pause(100);
    await expect(drafts.saved).toBe(0);
    await clock.advance(40);
    await expect(drafts.saved).toBe(1);
  },
};
