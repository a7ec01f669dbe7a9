// @vitest-environment jsdom
import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recording } from '../../tests/harness/recorder';
import { promiseProbe } from '../record/probes/browser-promises';
import { fetchProbe } from '../record/probes/fetch';
import { timerProbe } from '../record/probes/timers';
import { reactProbe } from '../record/react/probe';

// Each program is a library file and a story file. `$name` is an identifier, `WRAP(…)` a callback, and `PAD(…)` data.
const LIBRARY = `
  const $sleep = ($ms) => new Promise(($wake) => setTimeout(WRAP($wake), $ms));
  const $defer = ($work) => void setTimeout(WRAP($work), 5);
  const $mock = () => new Promise(($give) => setTimeout(WRAP(() => $give(PAD(['fern']))), 5));
  async function $save() { await $sleep(5); }
  return { $sleep, $defer, $mock, $save };`;

const owner = (effect) => `function $Owner({ $id }) {
  const [$data, $set] = React.useState();
  const $all = React.useRef([]);
  ${effect}
  return null;
}`;
const fetching = (store) =>
  owner(`React.useEffect(() => void fetch('/' + $id).then(($r) => $r.json()).then(WRAP(${store})), [$id]);`);
const SWAP = 'await show($Owner, 1); await show($Owner, 2); await answer(2); await answer(1);';
const UNMOUNT = 'await show($Owner); await show(null);';

const PROGRAMS = [
  ['fixed-sleep', '', 'await $sleep(5);'],
  ['fixed-sleep', '', 'await new Promise(($end) => setTimeout(WRAP($end), 5));'],
  [undefined, '', 'await $save();'],
  ['leaked-work', owner('React.useEffect(() => $defer(WRAP(() => $set(1))), []);'), UNMOUNT],
  ['leaked-work', owner('React.useEffect(() => void setTimeout(WRAP(() => $set(1)), 60000), []);'), UNMOUNT],
  [undefined, owner('React.useEffect(() => void $mock().then(WRAP($set)), []);'), UNMOUNT],
  ['stale-response', fetching('$set'), SWAP],
  ['stale-response', fetching('($got) => $set(($old) => ({ ...$old, $got }))'), SWAP],
  [undefined, fetching('($got) => $set(($all.current = [...$all.current, $got]))'), SWAP],
];

const word = fc.constantFrom('resolve', 'done', 'useTimer', 'hooks', 'mock', 'debounce', 'sleep', 'api', 'x', 'store');
const spellings = fc.record({
  names: fc.array(word, { minLength: 20, maxLength: 20 }),
  files: fc.tuple(word, word),
  wraps: fc.array(fc.nat(2), { minLength: 8, maxLength: 8 }),
  padding: fc.array(fc.lorem(), { maxLength: 30 }),
  depth: fc.nat(6),
});

test('renaming, wrapping callbacks, and padding or nesting data never change the findings', async () => {
  const answers = new Map();
  window.fetch = (url) => new Promise((resolve) => answers.set(url, resolve));
  const { recorder, begin, sleep } = recording(reactProbe, timerProbe, fetchProbe, promiseProbe);
  const React = await import('react');
  const { createRoot } = await import('react-dom/client');

  async function rulesFor([, components, play], { names, files, wraps, padding, depth }, nth) {
    const known = [];
    const spell = (code) =>
      code
        .replace(/\$\w+/g, (name) => {
          const at = known.includes(name) ? known.indexOf(name) : known.push(name) - 1;
          return `${names[at % names.length]}${at}`;
        })
        .replace(
          /WRAP/g,
          (_, at) => `(${['(f) => f', '(f) => (...a) => f(...a)', '(f) => f.bind(null)'][wraps[at % 8]]})`,
        );
    const PAD = (data, left = depth) => (left ? { padding, data: PAD(data, left - 1) } : data);
    const [libraryFile, storyFile] = files.map((name, at) => `${name}${at}.test.js`);
    const session = begin(`story-${nth}`, { rules: { 'needless-act': 'off' } });
    session.run.testFile = storyFile;
    const root = createRoot(document.createElement('div'));
    const inAct = (work) => {
      globalThis.IS_REACT_ACT_ENVIRONMENT = true;
      return recorder.asTooling(async () => React.act(work)).then(() => (globalThis.IS_REACT_ACT_ENVIRONMENT = false));
    };
    const resume = (promise) => new Promise((resolve) => promise.then(() => resolve(session.phases.play())));
    const show = (Component, id) =>
      resume(inAct(async () => root.render(Component && React.createElement(Component, { [spell('$id')]: id }))));
    const answer = (id) =>
      resume(inAct(async () => (answers.get(`/${id}`)(Response.json(PAD([`row ${id}`]))), sleep(10))));
    const library = runInThisContext(spell(`((PAD) => {${LIBRARY}})`), `/src/${libraryFile}`)(PAD);
    const story = `((React, show, answer, { $sleep, $defer, $mock, $save }) => { ${components}\nreturn async () => {\n${play}\n}})`;
    await runInThisContext(spell(story), `/src/${storyFile}`)(React, show, answer, library)();
    await session.phases.settle();
    const { findings, unobserved } = await session.result();
    root.unmount();
    return [...findings.map(({ rule }) => rule), ...unobserved];
  }

  let nth = 0;
  await fc.assert(
    fc.asyncProperty(spellings, async (spelling) => {
      for (const program of PROGRAMS) {
        expect(await rulesFor(program, spelling, nth++), program.join('\n')).toEqual(program[0] ? [program[0]] : []);
      }
    }),
    { seed: 1, numRuns: 15, endOnFailure: true },
  );
});
