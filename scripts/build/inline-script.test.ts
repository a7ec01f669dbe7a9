import { expect, it } from 'vitest';
import { inlineScript } from './inline-script.mjs';

it('gives code that means the same after String.replace has put it in a page', () => {
  const code = `const a$$b = { $$typeof: "$& $' $$$" }; return [Object.keys(a$$b)[0], a$$b.$$typeof, "$\`"];`;
  const inPage = 'before HERE after'.replace('HERE', inlineScript(code)).slice('before '.length, -' after'.length);
  expect(new Function(inPage)()).toEqual(['$$typeof', "$& $' $$$", '$`']);
});

it.each(['"</SCRIPT>"', '"<!--"'])('refuses %s', (code) => {
  expect(() => inlineScript(code)).toThrow('An inline script cannot hold');
});
