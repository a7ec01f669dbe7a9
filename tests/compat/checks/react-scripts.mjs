import assert from 'node:assert/strict';
import { Project } from '../../jsdom/project.mjs';

const TESTS = `import { render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
function Dish({ load }) {
  const [dish, setDish] = useState('Loading');
  useEffect(() => void load().then(setDish), [load]);
  return <p>{dish}</p>;
}
test.each([1, 2])('ends early %s', async () => {
  render(<Dish load={jest.fn(async () => 'Soup')} />);
  screen.getByText('Loading');
});
`;

/** Create React App has Jest 27, which is too old for the other checks' own tests. */
export async function checkReactScripts({ folder, options }) {
  const project = new Project(folder, options);
  project.remove('tsconfig.json');
  project.write('src/dish.test.js', TESTS);
  const command = ['--', process.execPath, 'node_modules/react-scripts/bin/react-scripts.js', 'test'];
  const result = async (...args) => JSON.parse((await project.cli(...args, '--json', ...command)).stdout);
  const { findings } = await result('run');
  assert.deepEqual(
    findings.map(({ rule, tests, actWarnings, source }) => [rule, tests.length, actWarnings, source]),
    [['late-update', 2, 2, { file: 'src/dish.test.js', line: 5 }]],
  );
  assert.deepEqual((await result('fix', '--write')).written, ['src/dish.test.js']);
  assert.equal((await result('run')).summary, '2 tests: 2 clean.');
}
