import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function broken(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['addon/hunt/links.ts', '../hosts/storybook/shared/channel-events'],
  ['addon/record/core/site.ts', '../probes/body-hash'],
  ['addon/record/probes/timers.ts', '../react/internals'],
  ['addon/session/session.ts', 'storybook/internal/csf'],
  ['addon/trace/trace.ts', 'node:fs'],
  ['addon/hosts/jest/host.ts', '../../cli/interruptible'],
  ['addon/hosts/storybook/preset/preset.ts', '../../../../test-runner/index'],
  ['addon/unlisted/file.ts', '../trace/trace'],
])('%s may not import %s', async (file, name) => {
  expect(await broken(file, `import '${name}';`)).toEqual(['project/allowed-imports']);
});

test('a cycle fails, also one of types alone, and an allowed import does not', async () => {
  const code = "export type { Recorder } from './recorder';";
  expect(await broken('addon/record/core/context.ts', code)).toEqual(['project/no-cycle']);
  expect(await broken('addon/record/core/causes.ts', code)).toEqual([]);
});

test('the recorder keeps no state in a module', async () => {
  const code = 'let count = 0;\nexport const next = (): number => ++count;';
  expect(await broken('addon/record/probes/timers.ts', code)).toEqual(['no-restricted-syntax']);
});
