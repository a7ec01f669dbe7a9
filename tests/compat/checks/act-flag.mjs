import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { runTests, VITEST } from './runners.mjs';

const FILES = 25;
const CULPRIT = 7;

const SOUND = "await userEvent.click(canvas.getByRole('button'));";
// The wait finds the flag set by `act`, outlives the scope, and then sets the flag again, for good.
const FAULTY = `let saved;
    await act(async () => void (saved = canvas.findByText('Saved', {}, { timeout: 30_000 })));
    ${SOUND}
    await saved;`;

const storyFile = (number, click) => `import { act } from '@testing-library/react';
import { userEvent } from 'storybook/test';
import { Saver } from '../Saver';

export default { title: 'Many/File ${number}', render: () => <Saver /> };

export const Saves = {
  async play({ canvas }) {
    ${click}
    await canvas.findByText('Saved', {}, { timeout: 30_000 });
  },
};

export const Next = {
  async play({ canvas, step }) {
    await step(globalThis.IS_REACT_ACT_ENVIRONMENT ? 'flag set' : 'flag clear', () => {});
    ${SOUND}
    await canvas.findByText('Saved', {}, { timeout: 30_000 });
  },
};
`;

async function runMany(project, culpritsClick) {
  const folder = join(project.folder, 'src/many');
  mkdirSync(folder, { recursive: true });
  try {
    for (let number = 1; number <= FILES; number++) {
      writeFileSync(
        join(folder, `${number}.stories.tsx`),
        storyFile(number, number === CULPRIT ? culpritsClick : SOUND),
      );
    }
    const { code, output, traces } = await runTests(project, [...VITEST, '--no-isolate', 'src/many']);
    expect(Object.keys(traces), output).toHaveLength(2 * FILES);
    const all = Object.values(traces);
    return {
      code,
      flagged: all
        .filter(({ events }) => events.some(({ label }) => label?.includes('flag set')))
        .map(({ story }) => story.id),
      findings: all.flatMap(({ story, findings }) =>
        findings.map(({ message, cause }) => ({ id: story.id, message, cause })),
      ),
      unobserved: all.flatMap(({ unobserved }) => unobserved),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Many story files in one page, of which one leaves React's act flag set for those that follow. */
export async function checkActFlag(project) {
  // An earlier run's cache lacks a dependency of these stories, and Vite would reload the page for it.
  rmSync(join(project.folder, 'node_modules/.cache/storybook'), { recursive: true, force: true });
  const cause = expect.stringContaining(`src/many/${CULPRIT}.stories.tsx:`);
  expect(await runMany(project, FAULTY)).toEqual({
    code: 0,
    flagged: expect.arrayContaining([`many-file-${CULPRIT}--next`]),
    findings: [{ id: `many-file-${CULPRIT}--saves`, message: expect.stringContaining('act flag set'), cause }],
    unobserved: [],
  });
  expect(await runMany(project, SOUND)).toEqual({ code: 0, flagged: [], findings: [], unobserved: [] });
}
