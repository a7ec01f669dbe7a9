import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Trace } from '../trace/trace';
import { intoAct, oneActAtATime, withTestingLibraryAct } from './acts';
import { awaitCall } from './awaits';
import { applyRepairs, type Repair } from './edits';
import { Place } from './place';
import { SourceFile } from './source-file';
import { addWait, intoWaitFor, toFindBy, toTestingLibraryWait, withoutCatch } from './waits';

const TEST = { runner: 'jest', events: [] } as unknown as Trace;
const appears = (text: string) => ({ type: 'appears', query: { by: 'Text', text } });
const SOUP = appears('Soup');

/** Edits at the call of this name. */
function edited(text: string, name: string, edit: (place: Place) => Repair | undefined, trace = TEST): string {
  const file = new SourceFile('a.test.tsx', text);
  const call = file.ofType('CallExpression').find(({ callee }) => file.textOf(callee).endsWith(name))!;
  return applyRepairs([edit(new Place(file, call, { inTrace: () => [], inProject: () => [] }, trace))!]).get(file)!;
}

const awaited = (place: Place) => (awaitCall(place.repair, place.files, place.file, place.call), place.repair);

describe('a wait', () => {
  it('holds any text of the page as a string, and changes no other line', () => {
    const habits = fc.tuple(
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom("'", '"'),
      fc.constantFrom('  ', '\t'),
      fc.constantFrom('', '\ufeff'),
    );
    const text = fc.string({
      unit: fc.oneof(
        fc.constantFrom("'", '"', '\\', '\n', '`', 'screen.x', '*/'),
        fc.string({ unit: 'binary', maxLength: 1 }),
      ),
    });
    const property = fc.property(habits, text, ([eol, mark, indent, bom], shown) => {
      const lines = [
        `${bom}import { render, screen } from ${mark}x${mark};`,
        `test(${mark}a${mark}, async () => {`,
        `${indent}render(1); // why`,
        '});',
        '',
      ];
      const after = edited(lines.join(eol), 'render', (place) => addWait(place, 'after', appears(shown)));
      const literal = new SourceFile('a.tsx', after).ofType('StringLiteral').at(-1)!;
      expect([literal.value, after[literal.start!]]).toEqual([shown, mark]);
      expect(after.split(eol).toSpliced(3, 1)).toEqual(lines);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    ['const view = render(1)', "const view = render(1)\n  await view.findByText('Soup')"],
    ['const { getByText } = render(1)', "const { findByText, getByText } = render(1)\n  await findByText('Soup')"],
  ])('uses the result of render: %s', (before, after) => {
    const file = (body: string, async = '') => `import { render } from 'x'\ntest('a', ${async}() => {\n  ${body}\n})`;
    expect(edited(file(before), 'render', (place) => addWait(place, 'after', SOUP))).toBe(file(after, 'async '));
  });

  it('is imported the way that the file does it', () => {
    const after = edited("const { render } = require('x');\ntest('a', () => render(1));", 'render', (place) =>
      addWait(place, 'after', SOUP),
    );
    expect(after).toBe(
      "const { render } = require('x');\nconst { screen } = require('@testing-library/react');\n" +
        "test('a', async () => {\n  render(1);\n  await screen.findByText('Soup');\n});",
    );
  });

  it.each([
    ['beforeEach(() => user.click(a));', 'beforeEach(async () => {\n  await user.click(a);\n  await loaded();\n});'],
    [
      'const save = () => user.click(a);',
      'const save = async () => {\n  const result = await user.click(a);\n  await loaded();\n  return result;\n};',
    ],
  ])('comes after the promise that the function returned: %s', (before, after) => {
    const events = [{ kind: 'step', type: 'user-event', source: { file: 'a.test.tsx', line: 1 } }];
    const edit = (place) => addWait(place, 'after', () => 'await loaded()');
    expect(edited(before, 'click', edit, { ...TEST, events })).toBe(after);
  });

  it("takes a story's canvas from its context", () => {
    const story = (params: string, more: string) =>
      `export const A = {\n  play: async (${params}) => {\n    click();${more}\n  },\n};`;
    const wait = SOUP;
    expect(edited(story('{ args }', ''), 'click', (place) => addWait(place, 'after', wait), { events: [] })).toBe(
      story('{ args, canvas }', "\n    await canvas.findByText('Soup');"),
    );
  });
});

it.each([
  [
    'const go = () => user.click(a);\ntest("a", () => { go(); });',
    'click',
    awaited,
    'const go = () => user.click(a);\ntest("a", async () => { await go(); });',
  ],
  [
    'test("a", async () => { all.forEach(async (one, at) => { if (at) return; await user.click(one); }); });',
    'click',
    awaited,
    'test("a", async () => { for (const [at, one] of all.entries()) { if (at) continue; await user.click(one); } });',
  ],
  [
    'test("a", async () => { all.map((one) => user.click(one)); });',
    'click',
    awaited,
    'test("a", async () => { await Promise.all(all.map((one) => user.click(one))); });',
  ],
  [
    'test("a", () => { expect(screen.findByText("a")).toBeTruthy(); });',
    'findByText',
    awaited,
    'test("a", async () => { expect(await screen.findByText("a")).toBeTruthy(); });',
  ],
  [
    'test("a", () => {\n  go()\n  screen.getByText("a").click()\n})',
    'getByText',
    toFindBy,
    'test("a", async () => {\n  go()\n  ;(await screen.findByText("a")).click()\n})',
  ],
  [
    'import { waitFor } from "x";\ntest("a", () => { expect(go).toBeCalled(); });',
    'toBeCalled',
    intoWaitFor,
    'import { waitFor } from "x";\ntest("a", async () => { await waitFor(() => expect(go).toBeCalled()); });',
  ],
  [
    'import { act } from "@testing-library/react";\ntest("a", () => vi.waitFor(check, 50));',
    'waitFor',
    toTestingLibraryWait,
    'import { act, waitFor } from "@testing-library/react";\ntest("a", () => waitFor(check, { timeout: 50 }));',
  ],
  [
    'function show() {\n  return render(a);\n}',
    'render',
    (place) => addWait(place, 'after', () => 'await loaded()'),
    'async function show() {\n  const view = render(a);\n  await loaded();\n  return view;\n}',
  ],
  [
    'import { act } from "x";\nconst show = () => render(a);',
    'render',
    (place) => intoAct(place, true),
    'import { act } from "x";\nconst show = async () => act(async () => render(a));',
  ],
  [
    'test("a", async () => { try { await waitFor(check, { interval: 5, timeout: 9 }); } catch {} });',
    'waitFor',
    (place) => withoutCatch(place, 2000),
    'test("a", async () => { await waitFor(check, { interval: 5, timeout: 2000 }); });',
  ],
  [
    'test("a", async () => { await findByText("a").catch(() => {}); });',
    'findByText',
    (place) => withoutCatch(place, 3000),
    'test("a", async () => { await findByText("a", {}, { timeout: 3000 }); });',
  ],
])('edits %s', (before, name, edit, after) => expect(edited(before, name, edit)).toBe(after));

describe('calls that run side by side', () => {
  const body = (text: string) => `import { act } from 'x';\ntest('a', async () => {\n  ${text}\n});`;

  it('are awaited together', () => {
    expect(edited(body('Promise.all([findByText(a), findByText(b)]);'), 'findByText', awaited)).toBe(
      body('await Promise.all([findByText(a), findByText(b)]);'),
    );
  });

  it('take turns if they are act scopes, and their results are not used', () => {
    const listed = 'await Promise.all([\n    act(() => {\n      a();\n    }),\n    act(b),\n  ]);';
    expect(edited(body(listed), 'act', oneActAtATime)).toBe(
      body('await act(() => {\n    a();\n  });\n  await act(b);'),
    );
    for (const other of ['const both = await Promise.all([act(a), act(b)]);', 'await Promise.all([act(a), b()]);'])
      edited(body(other), 'act', (place) => (expect(oneActAtATime(place)).toBeUndefined(), place.repair));
  });

  it("React's act gives way to the one that sets the flag", () => {
    expect(edited(body('await React.act(a);'), 'act', withTestingLibraryAct)).toBe(body('await act(a);'));
  });
});

it.each([
  ['await act(() => { click(); });', 'await act(async () => { click(); });'],
  ['act(() => click());', 'await act(async () => click());'],
])('makes an act async instead of putting another around it: %s', (before, after) => {
  const file = (body: string) => `test('a', async () => { ${body} });`;
  expect(edited(file(before), 'act', (place) => intoAct(place, true))).toBe(file(after));
});
