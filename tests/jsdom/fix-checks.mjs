import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';

const fix = (project, flags, files) => project.cli('fix', ...flags, ...project.afterFlags(...files));

const ADDED = [
  "await screen.findByRole('heading', { name: 'Cook\\'s soup' });",
  "await screen.findByRole('heading', { name: 'Soup' });",
  "render(<Quiet />);\r\n  await waitFor(() => expect(document.querySelectorAll('p')).toHaveLength(2));",
  'act(() => {\r\n    field.focus();\r\n    field.blur();\r\n  });',
  "  fireEvent.click(screen.getByRole('button'));\r\n  await screen.findByRole('heading', { name: 'Tart' });",
  'act(() => {\r\n    store.set(3);\r\n  });',
  'act(() => {\r\n    mocks.advanceTimersByTime(50);\r\n  });',
  "await screen.findByText('Count: 1');",
  'await act(async () => {\r\n    await new Promise((resolve) => setTimeout(resolve, 60));\r\n  });',
  "render(<input />);\r\n  await userEvent.type(screen.getByRole('textbox'), 'a');\r\n  expect",
  "expect((await screen.findByText('Stew')).tagName)",
  'async function expectText(text: string): Promise<void> {\r\n  await waitFor(',
  "for (const text of ['One', 'Two']) {\r\n    await expectText(text);\r\n  }\r\n",
];

export const FIX_CHECKS = {
  async 'fix prints a diff that git applies, after which React is silent and a broken component still fails'(project) {
    for (const path of ['act-timeline', 'own']) project.remove(path);
    const file = 'own/faulty.test.tsx';
    const original = `\ufeff${project.read('cases/faulty.test.tsx').replace('./parts', '../cases/parts').replaceAll('\n', '\r\n')}`;
    project.write(file, original);
    project.write('.prettierignore', 'own');
    const { code, stdout, output } = await fix(project, [], ['own/']);
    assert.equal(code, 1, output);
    assert.match(
      output,
      /Not fixed: the leaked-work finding in .*has a component that leaks\. No automatic fix applies, because the bug is in the component, not in the test\.\nleaked-work/,
    );
    assert.match(output, /problems can be repaired in 1 file, 2 left/);
    assert.equal(project.read(file), original);

    execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd: project.folder, input: stdout });
    const repaired = project.read(file);
    for (const text of ADDED) assert.ok(repaired.includes(text), `${text}\n${stdout}`);
    assert.match(repaired, /^\ufeff[^]*\/\/ as it is served\r\n/);
    assert.doesNotMatch(repaired, /[^\r]\n/);
    const bare = await project.test(['own/'], { first: [] });
    assert.deepEqual([bare.code, bare.warnings], [0, []], bare.output);

    assert.equal((await fix(project, ['--write'], ['own/'])).stdout, '');
    assert.equal(project.read(file), repaired);

    const [counter, parts] = ['components/DelayedCounter.tsx', 'cases/parts.tsx'].map((name) => [
      name,
      project.read(name),
    ]);
    project.write(counter[0], counter[1].replace('current + 1', 'current + 2'));
    project.write(parts[0], parts[1].replace('then(setDish)', 'then(() => {})').replace(', onTime())', ')'));
    const { results } = await project.test(['own/'], { first: [] });
    for (const [name, text] of [counter, parts]) project.write(name, text);
    for (const name of ['ends early', 'sleeps', 'moves the clock', 'asserts too soon'])
      assert.equal(results[name], 'failed', name);
  },

  async 'fix --write repairs a race that the hunt has found, and skips a generated file'(project) {
    for (const path of ['act-timeline', 'own']) project.remove(path);
    const head = `import { render, screen } from "@testing-library/react"\nimport { Dish } from "../cases/parts"\n`;
    const racy = `test("racy", async () => {
  const later = (value) => new Promise((resolve) => setTimeout(resolve, 10, value))
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  render(<Dish load={() => later("Soup").then(later)} />)
  await new Promise((resolve) => setTimeout(resolve, 400))
  expect(screen.getByText("Soup")).toBeTruthy()
})\n`;
    project.write('own/racy.test.tsx', head + racy);
    project.write(
      'own/made.test.tsx',
      `// @generated\n${head}test("late", () => void render(<Dish load={async () => "Pie"} />))\n`,
    );
    assert.equal((await project.cli('hunt', ...project.afterFlags('own/'))).code, 1);
    const { output } = await fix(project, ['--write'], ['own/']);
    assert.match(output, /Skipped own\/made\.test\.tsx: it is generated/);
    assert.match(
      project.read('own/racy.test.tsx'),
      /\/>\)\n {2}expect\(await screen\.findByText\("Soup"\)\)\.toBeTruthy\(\)\n/,
      output,
    );
  },
};
