// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { oneOffWork } from '../core/idle';
import { timerProbe } from '../probes/timers';
import { axeProbe } from './axe';

test("the timers of the real axe are the story's only when the story runs it", async () => {
  const { run, events, inApp, sleep, uninstall } = recording(axeProbe, timerProbe);
  document.body.innerHTML = '<img src="a.png">';
  const { default: axe } = await import('axe-core');
  const check = () => axe.run(document.body, { runOnly: ['image-alt'] });
  await sleep();
  const earlier = events('timer').length;

  const keepsWindowOpen = () => oneOffWork(run).some(({ label }) => label === 'axe');
  const checking = check();
  expect(keepsWindowOpen()).toBe(true);
  expect((await checking).violations).toMatchObject([{ id: 'image-alt' }]);
  expect(keepsWindowOpen()).toBe(false);
  expect(events('timer')).toHaveLength(earlier);

  await inApp(check);
  expect(events('timer').length).toBeGreaterThan(earlier);

  const watched = axe.run;
  uninstall();
  expect([axe.run === watched, window.axe === axe]).toEqual([false, true]);
});
