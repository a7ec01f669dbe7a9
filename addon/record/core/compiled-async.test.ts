import { runInThisContext } from 'node:vm';
import { transformSync as babel } from '@babel/core';
import { transformSync as swc } from '@swc/core';
import { transformSync as esbuild } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { isInExecutor } from './callers';
import { captureStack, forgetFrames } from './site';
import { writtenFrames } from '../locate/frames';

const PROGRAM = `
  function step() {
    note();
  }
  async function run() {
    step();
    await 0;
    step();
    await new Promise(function () { step(); });
  }
  run();`;

const typescript = (target) => (code) => ts.transpile(code, { target });

const COMPILERS = {
  'Babel, to ES5': (code) => babel(code, { presets: ['@babel/preset-env'], configFile: false }).code,
  'Babel, to generators': (code) =>
    babel(code, { presets: [['@babel/preset-env', { targets: 'chrome 54' }]], configFile: false }).code,
  'SWC, to ES5': (code) => swc(code, { jsc: { target: 'es5' } }).code,
  'SWC, to generators': (code) => swc(code, { jsc: { target: 'es2016' } }).code,
  'TypeScript, to ES5': typescript(ts.ScriptTarget.ES5),
  'TypeScript, to generators': typescript(ts.ScriptTarget.ES2016),
  'esbuild, to generators': (code) => esbuild(code, { target: 'es2016' }).code,
};

test.each(Object.entries(COMPILERS))('the helpers of %s are no frames, and no executor', async (_, compile) => {
  const lines = compile(PROGRAM).split('\n');
  const stacks = [];
  forgetFrames();
  await new Promise((resolve) => {
    const note = () => stacks.push(captureStack(note, 30)) === 3 && resolve();
    setTimeout(runInThisContext(`(function (note) { ${lines.join('\n')} \n})`, '/compiled.js').bind(null, note));
  });

  expect(stacks.map(isInExecutor)).toEqual([false, false, true]);
  const [begun, resumed] = stacks.map(({ stack }) => writtenFrames(stack).filter(({ url }) => url === '/compiled.js'));
  const texts = (frames) => frames.map(({ line }) => lines[line - 1].trim());
  expect(texts(resumed)).toEqual(['note();', 'step();']);
  expect(resumed[1].isCompiled).toBe(true);
  // Beneath the body lie the functions that the compiler left in its place, and the program's own call.
  expect(texts(begun)).toEqual([
    ...['note();', 'step();'],
    ...texts(begun)
      .slice(2, -1)
      .map(() => expect.stringMatching(/^(return|\}\)\(\)|_run = )/)),
    'run();',
  ]);
});
