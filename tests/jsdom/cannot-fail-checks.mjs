// What the addon must say and do about the tests in cases/cannot-fail.
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { start } from './own-tests.mjs';

const RULES = /^(early-assertion|ineffective-wait|unawaited-assertion)$/;

/** The projects of `test:compat` do not have these. */
const hasLibraries = (project) =>
  ['@mui/material', '@tanstack/react-query', 'react-router'].every((name) =>
    existsSync(project.path(`node_modules/${name}`)),
  );

async function runAll(project) {
  // One file imports `expect`, where the others use the global.
  const from = project.runner === 'jest' ? '@jest/globals' : 'vitest';
  const props = project.read('cases/cannot-fail/props.test.tsx').replace(/^import \{ expect \} .*\n/, '');
  project.write('cases/cannot-fail/props.test.tsx', `import { expect } from '${from}';\n${props}`);
  if (!hasLibraries(project)) project.remove('cases/cannot-fail/libraries.test.tsx');
  project.remove('act-timeline');
  const { code, output, results } = await project.test(['cases/cannot-fail', '--maxWorkers=1']);
  assert.equal(code, 0, output);
  const findings = project
    .traces()
    .flatMap(({ story, findings: all }) =>
      all.filter(({ rule }) => RULES.test(rule)).map((one) => ({ ...one, name: (one.blame ?? story).name })),
    );
  return { output, results, findings };
}

const recorded = (project) => (project.cannotFailCases ??= runAll(project));

/** `wanted` has a pattern for the message of each faulty test. */
async function reports(project, rule, wanted) {
  const { findings, output } = await recorded(project);
  const found = findings.filter((one) => one.rule === rule);
  const names = Object.keys(wanted).map((name) => `faulty ${name}`);
  assert.deepEqual(found.map(({ name }) => name).sort(), names.sort());
  for (const { name, message, severity } of found) {
    assert.match(message, wanted[name.replace('faulty ', '')]);
    assert.equal(severity, 'warn');
    assert.ok(output.includes(message), name);
  }
}

function copyCases(project) {
  start(project, {});
  cpSync(project.path('cases/cannot-fail'), project.path('own/cannot-fail'), { recursive: true });
  cpSync(project.path('cases/parts.tsx'), project.path('own/parts.tsx'));
  for (const name of ['never', 'libraries', 'props']) project.remove(`own/cannot-fail/${name}.test.tsx`);
}

const faultyThatPass = ({ results }) =>
  Object.keys(results)
    .filter((name) => name.startsWith('faulty') && results[name] === 'passed')
    .sort();

export const CANNOT_FAIL_CHECKS = {
  'cannot fail: a check that comes too early names the pending work, and no sound test is named': (project) =>
    reports(project, 'early-assertion', {
      'an absence before a timer': /queryByText\("Delete"\) finds nothing passed while the 20 ms timer of Post was/,
      'an absence before a response': /queryByRole\("button".* while GET \S*\/user was still pending/,
      'an absence before a mock has answered': /while the result of \w+\.fn\(\) in Post was/,
      'an absence after a wait for the heading': /while the 150 ms timer of Post/,
      'an absence with the wait behind it': /never looks again/,
      'an absence before another action': /never looks again/,
      'an absence by selector': /querySelector\("article > button"\) finds nothing/,
      'an absence of a role that another test waits for': /queryByRole\("tab"\)/,
      'an absence before a failure that sets no state': /queryByText\("Club"\).* in Link/,
      'an empty list': /queryByRole\("listitem"\)/,
      'no call inside waitFor': /that send was not called passed while the 30 ms timer of Room/,
      'no call after a click': /that onSave was not called .* the click on button "Save"/,
      // happy-dom dispatches the submit event where we can see it, and jsdom does not.
      'no call after a submit': /that onSubmit was not called .* (button|form) "Order"/,
      'no call from an effect that the response runs again': /was not called .* of Files/,
      'an absence beside a text that the work replaces': /queryByText\("Overdue"\)/,
      'an absence inside a part that has to load': /queryByText\("Port"\)/,
      'no call from a chain that sets no state': /was not called .* in Alerts/,
      "a hook's value that is not set yet": /^expect\(undefined\).toBeUndefined\(\) passed while .* TestComponent/,
      ...(hasLibraries(project) && {
        'an absence before a query library has answered': /queryByText\("Admin"\).* of Badge/,
        'an absence before a router has loaded': /queryByText\("Cellar"\).* a function that the test has called/,
      }),
      'a snapshot': /^The snapshot was taken while the 30 ms timer of Room/,
      'an absence that is false, with a late update': /queryByText\("Delete"\)/,
      'an absence that is false': /queryByText\("Delete"\)/,
    }),

  'cannot fail: a wait that cannot throw, or that was already satisfied': (project) =>
    reports(project, 'ineffective-wait', {
      'a wait that returns null': /returned null/,
      'a wait that returns a comparison': /only returns a value/,
      'a wait for what was there before the click':
        /findByText\("Save"\) was satisfied by an element from before fireEv/,
    }),

  'cannot fail: an assertion that never ran, or ran too late': (project) =>
    reports(project, 'unawaited-assertion', {
      'an assertion in then': /in then\(ƒ\) had not run/,
      'an assertion in catch': /in catch\(ƒ\) never ran/,
      'an assertion in an async forEach': /toBe\(4\) ran after its own test had ended/,
      'an assertion in a timer': /in a 400 ms timer had not run/,
    }),

  async 'cannot fail: the tests of never() pass, with no finding'(project) {
    const { results } = await recorded(project);
    const own = Object.keys(results).filter((name) => name.startsWith('never'));
    assert.ok(own.length > 10 && own.every((name) => results[name] === 'passed'));
  },
};

export const LONG_CANNOT_FAIL_CHECKS = {
  async 'after fix the tests notice a broken component, and a test that was hiding a bug comes first'(project) {
    copyCases(project);
    const broken = () => project.test(['own/'], { env: { BREAK: '1' } });
    const before = faultyThatPass(await broken());
    assert.equal(before.length, 24);

    const { code, output } = await project.cli('fix', '--write', ...project.afterFlags('own/'));
    assert.equal(code, 1, output);
    assert.match(
      output,
      /an absence that is false fails once its check counts[^]*\+ +await screen\.findByText[^]*Not fixed/,
    );
    assert.match(output, /with a late update fails once its check counts/);
    const sound = (folder) => project.read(`${folder}/cannot-fail/early.test.tsx`).split("describe('sound'")[1];
    assert.equal(sound('own'), sound('cases'));
    assert.equal((await project.test(['own/'])).code, 0);
    assert.deepEqual(faultyThatPass(await broken()), [
      // The first three fail once they wait, so their edits are left to the user. The last has no automatic edit.
      'faulty a snapshot',
      'faulty an absence that is false',
      'faulty an absence that is false, with a late update',
      'faulty an assertion in catch',
    ]);
  },

  async 'the hunt lets the work finish where one run cannot tell'(project) {
    start(project, {
      'static.test.tsx': `import { render, screen } from '@testing-library/react';
        import { after, Post } from '../cases/cannot-fail/parts';
        const page = <><small>Version 2</small><Post load={() => after(30, { name: 'Ada' })} /></>;
        test.each(['Version 2', 'Loading'])('beside %s', (text) => {
          render(page);
          screen.getByText(text);
          expect(screen.queryByText('Delete')).toBeNull();
        });`,
    });
    assert.doesNotMatch((await project.test(['own/'])).output, /early-assertion/);
    const { output } = await project.cli('hunt', ...project.afterFlags('own/'));
    assert.match(
      output,
      /beside Version 2 has a check that cannot fail\n +why .*30 ms timer[^]*fix +await screen.findByText/,
    );
    const { cannotFail } = JSON.parse(project.read('act-timeline/hunt.json'));
    assert.deepEqual(
      cannotFail.map(({ story }) => story.name),
      ['beside Version 2'],
    );
  },

  async 'the hunt names a test that also passes when its response is held back'(project) {
    start(project, {
      'lucky.test.tsx': `import { act, render, screen } from '@testing-library/react';
        import { http, HttpResponse } from 'msw';
        import { setupServer } from 'msw/node';
        import { after, Post } from '../cases/cannot-fail/parts';
        const server = setupServer(http.get('http://localhost/user', () => HttpResponse.json({ name: 'Ada' })));
        beforeAll(() => server.listen());
        afterAll(() => server.close());
        const load = () => fetch('http://localhost/user').then((response) => response.json());
        test('waits for the user', async () => {
          render(<Post load={load} />);
          await screen.findByText('Signed in as Ada');
          expect(screen.queryByText('Delete')).toBeNull();
        });
        test('sleeps', async () => {
          render(<Post load={load} />);
          await act(() => after(300));
          expect(screen.queryByText('Delete')).toBeNull();
        });`,
    });
    assert.doesNotMatch((await project.test(['own/'])).output, /early-assertion/);
    const { output } = await project.cli('hunt', ...project.afterFlags('own/'));
    const { cannotFail } = JSON.parse(project.read('act-timeline/hunt.json'));
    assert.deepEqual(
      cannotFail.map(({ story }) => story.name),
      ['sleeps'],
      output,
    );
    assert.match(cannotFail[0].message, /^It also passes when its work is held back\..* GET \S*\/user was still/);
  },
};
