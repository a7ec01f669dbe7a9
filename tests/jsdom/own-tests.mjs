// For the checks that write their own tests, into the project's folder `own`.
export const HEAD = `import { render, screen } from '@testing-library/react';\nimport { Dish } from '../cases/parts';\n`;

const SOUP = `render(<Dish load={() => Promise.resolve('Soup')} />)`;

/** A test with a late update. */
export const late = (name, modifier = '') => `test${modifier}('${name}', async () => void ${SOUP});\n`;

/** A test that waits for its update, and then does `rest`. */
export const sound = (name, rest = '', modifier = '') =>
  `test${modifier}('${name}', async () => { ${SOUP}; await screen.findByText('Soup'); ${rest} });\n`;

export const GATE = `import { configure } from 'storybook-addon-act-timeline/test';\nconfigure({ test: 'error' });\n`;

export function start(project, files) {
  for (const path of ['act-timeline', 'act-timeline-baseline.json', 'own']) project.remove(path);
  for (const [name, text] of Object.entries(files)) project.write(`own/${name}`, text);
}

export const names = (project) =>
  project
    .traces()
    .map(({ story }) => story.name)
    .sort();

export const count = (output, text) => output.split(text).length - 1;
