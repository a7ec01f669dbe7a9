import { expect, it } from 'vitest';
import { Repair } from './edits';
import { Idiom } from './idiom';
import { SourceFile } from './source-file';

function moduleOfWaitFor(text, trace) {
  const file = new SourceFile('a.stories.tsx', `${text}\nconst play = () => {};\n`);
  const repair = new Repair();
  new Idiom(repair, file, trace, file.ofType('ArrowFunctionExpression')[0]).use('waitFor');
  return repair.imports[0].module;
}

it("takes a new import from the module that the story's Storybook has, unless the file uses another", () => {
  const trace = { testModule: '@storybook/test' };
  expect(moduleOfWaitFor('', trace)).toBe('@storybook/test');
  expect(moduleOfWaitFor("import { expect } from './own';", trace)).toBe('./own');
  expect(moduleOfWaitFor('', {})).toBe('storybook/test');
});
