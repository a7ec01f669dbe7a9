import { afterAll, expect, test } from 'vitest';
import { checksFor } from './checks.mjs';
import { RELEASED_CHECKS } from './released-checks.mjs';
import { scratchProject } from './scratch-project.mjs';

/** Makes a test of each check, in a project with the checkout's own version of this runner. */
export function declareChecks(runner) {
  const project = scratchProject(runner);
  afterAll(() => project.remove('.'));
  for (const [name, check] of checksFor(runner)) test(name, () => check(project), 300_000);

  for (const [name, check] of Object.entries(RELEASED_CHECKS)) test(name, () => check(project), 300_000);

  // Only this project has Storybook.
  test('stories that run through composeStories are recorded', async () => {
    project.remove('act-timeline');
    const { code, output, warnings } = await project.test(['cases/composed']);
    expect(code, output).toBe(0);
    const updates = project
      .traces()
      .flatMap(({ story, events }) =>
        events
          .filter(({ kind, type }) => kind === 'update' && type === 'state')
          .map((update) => ({ ...update, test: story.name })),
      );
    expect(updates.map(({ state }) => state).sort()).toEqual(['dish', 'text']);
    expect(
      updates
        .filter(({ verdict }) => /late|unguarded/.test(verdict))
        .map((update) => update.test)
        .sort(),
    ).toEqual(warnings);
  }, 300_000);
}
