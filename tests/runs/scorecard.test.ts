import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { HEAD, sound, start } from '../jsdom/own-tests.mjs';
import { scratchProject } from '../jsdom/scratch-project.mjs';

const WAITS = `test('waits', async () => {
  render(<Dish load={async () => 'Soup'} />);
  await screen.findByText('Soup');
  expect(screen.getByText('Soup')).toBeTruthy();
});\n`;
const SEES_US = `expect('__ACT_TIMELINE_RECORDER__' in globalThis).toBe(false);`;

test.each(['jest', 'vitest'])('scores a suite with no setup line under %s, and leaves it as it is', async (runner) => {
  const project = scratchProject(runner);
  onTestFinished(() => project.remove('.'));
  const text = HEAD + WAITS + sound('notices the addon', SEES_US);
  start(project, { 'a.test.tsx': text });
  const command = [process.execPath, ...project.command({ first: [] }), 'own/'];
  const args = ['tests/scorecard/run.mjs', project.folder, '--seed-faults', '1', '--', ...command];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: project.env() });
  const [heads, , cells] = stdout.split('\n').map((line) => line.split(/ ?\| ?/));
  expect(Object.fromEntries(heads!.map((head, at) => [head, cells![at]]))).toMatchObject({
    Tests: '2',
    'Results changed': '1',
    'Statuses right': '2 of 2',
    'Broken by fix': '0',
    'Seeded faults': '1 of 1 named, 1 repaired, 0 more harmless',
  });
  expect(project.read('own/a.test.tsx')).toBe(text);
});
