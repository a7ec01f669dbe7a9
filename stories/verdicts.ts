import { expect } from '@storybook/test';
import { timeline } from 'storybook-addon-act-timeline/test';

/** The verdict of each of a component's updates so far, in order. */
export const verdictsOf = (component: string): string[] =>
  timeline.updates({ component }).map(({ verdict }) => verdict);

/**
 * Asserts that a component has updated, and during play only under a wait. It suits work that starts on mount and is
 * not held: on a slow machine that can finish before play begins, when there is no wait to be under.
 */
export async function expectAwaited(component: string): Promise<void> {
  const play = timeline.events('phase').find(({ name }) => name === 'playing')!;
  const updates = timeline.updates({ component });
  await expect(updates.length).toBeGreaterThan(0);
  await expect(updates.filter(({ id, verdict }) => id > play.id && verdict !== 'awaited')).toEqual([]);
}
