import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importSource, ROOT } from '../../../scripts/source.mjs';

export const SIZES = 10;
export const NAMES = Object.keys((await importSource('tests/bench/library/cases.tsx')).CASES);

const sizes = Array.from({ length: SIZES }, (_, size) => size);

/** Storybook finds stories by their exports, so each case gets a file. */
export function writeStories() {
  const folder = join(ROOT, 'tests/bench/generated');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const name of NAMES) {
    const text = `import { screen, userEvent } from '@storybook/test';
      import { variant } from '../library/cases';
      export default { title: 'Library/${name}' };
      const story = ({ element, play }) => ({ render: () => element, play: play && (() => play({ screen, userEvent })) });
      ${sizes.map((size) => `export const Size${size} = story(variant('${name}', ${size}));`).join('\n')}`;
    writeFileSync(join(folder, `${name}.stories.tsx`), text);
  }
}

/** The same as tests, four cases to a file. */
export const testFiles = () =>
  Array.from({ length: NAMES.length / 4 }, (_, file) => [
    `bench/${file}.test.tsx`,
    `import { render, screen } from '@testing-library/react';
    import userEvent from '@testing-library/user-event';
    import { variant } from './cases';
    // React's last task must not outlive the environment.
    afterAll(() => new Promise((resolve) => setTimeout(resolve, 20)));
    for (const name of ${JSON.stringify(NAMES.slice(4 * file, 4 * file + 4))})
      test.each(${JSON.stringify(sizes)})(\`\${name} %i\`, async (size) => {
        const { element, play } = variant(name, size);
        const { container } = render(element);
        await play?.({ screen, userEvent });
        expect(container.innerHTML).not.toBe('');
      });`,
  ]);
