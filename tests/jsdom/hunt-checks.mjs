import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';

const hunt = (project, files, options) =>
  project.cli('hunt', '--', project.options.node ?? process.execPath, ...project.command(options), ...files);

export const HUNT_CHECKS = {
  async 'the hunt finds each racy test and no sound one, and its command replays a race'(project) {
    project.remove('act-timeline');
    const { code, output } = await hunt(project, ['cases/races']);
    assert.equal(code, 1, output);
    const { races, flaky, broken, unfinished } = JSON.parse(project.read('act-timeline/hunt.json'));
    const found = Object.fromEntries(races.map((race) => [race.story.name, race]));
    const names = ['a debounce', 'a notice that goes', 'a response', 'a sleep over two timers'];
    assert.deepEqual(
      [Object.keys(found).sort(), flaky, broken, unfinished],
      [names.map((name) => `${name} racy`), [], [], []],
      output,
    );
    assert.match(
      found['a debounce racy'].sentence,
      /the 500 ms timer at cases\/races.test.tsx:33 fires during userEvent\.type/,
    );
    assert.match(
      found['a response racy'].advice,
      /^await findByText\("Pie"\) in place of getByText, and remove the sleep before it \(at cases/,
    );

    assert.match(found['a sleep over two timers racy'].replayCommand, / cases\/races\.test\.tsx$/);
    const replay = () =>
      execSync(found['a sleep over two timers racy'].replayCommand, {
        cwd: project.folder,
        env: project.env(),
        stdio: 'pipe',
      });
    assert.throws(replay, ({ stdout, stderr }) => /Tests:? .*1 failed/.test(`${stdout}${stderr}`));
    assert.match((await project.cli('report')).output, /replay {2}ACT_TIMELINE_SCHEDULE=/);
  },

  async 'a pinned schedule is followed'(project) {
    const { code, output } = await project.test(['cases/pinned']);
    assert.equal(code, 0, output);
  },

  async 'a polyfill that runs React within the current task is not delayed'(project) {
    project.write('own/polyfill.cjs', 'globalThis.setImmediate = (callback) => process.nextTick(callback);');
    project.write(
      'own/polyfilled.test.tsx',
      `import { render, screen } from '@testing-library/react';
      import { configure } from 'storybook-addon-act-timeline/test';
      import { Dish } from '../cases/parts';
      test('renders', async () => {
        configure({ schedule: 'v3; delay all work' });
        render(<Dish load={async () => 'Soup'} />);
        await screen.findByRole('heading');
        expect(screen.getByRole('heading').textContent).toBe('Soup');
      });`,
    );
    // Jest's setupFiles come before the addon's setup line.
    const setup =
      project.runner === 'jest'
        ? { config: { setupFiles: ['./own/polyfill.cjs'] } }
        : { first: ['./own/polyfill.cjs', project.entry] };
    const { code, output } = await project.test(['own/polyfilled'], setup);
    project.remove('own/polyfilled.test.tsx');
    assert.equal(code, 0, output);
  },

  async 'an import inside a test takes longer on a slow machine'(project) {
    // Jest loads a module in the test's own thread, and Vitest waits for another process.
    const load =
      project.runner === 'jest'
        ? 'for (const end = Date.now() + 400; Date.now() < end; );'
        : "await (await import('node:timers/promises')).setTimeout(400);";
    project.write('own/heavy.ts', `${load}\nexport default 1;`);
    project.write(
      'own/slow.test.ts',
      `import { configure } from 'storybook-addon-act-timeline/test';
      test('imports', async () => {
        configure({ schedule: 'v2; slow 2x' });
        const began = performance.now();
        await import('./heavy');
        await new Promise((resolve) => setTimeout(resolve, 10));
        expect(performance.now() - began).toBeGreaterThan(700);
      });`,
    );
    const { code, output } = await project.test(['own/slow']);
    project.remove('own/slow.test.ts');
    assert.equal(code, 0, output);
  },

  async 'a command that cannot be hunted in says why'(project) {
    const refusals = [
      [() => project.cli('hunt', '--', 'no-such-program'), /Could not start "no-such-program"/],
      [() => hunt(project, ['cases/nothing']), /selects no test/],
      [() => project.cli('hunt', '--', process.execPath, '-e', ''), /ran without the recorder[^]*setupFilesAfterEnv/],
    ];
    for (const [run, reason] of refusals) {
      const { code, output } = await run();
      assert.equal(code, 2, output);
      assert.match(output, reason);
    }
  },
};
