import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SourceFile } from '../source-file';
import { BaseStory } from './base-story';
import { newStory, withStories } from './new-story';
import { setUpsFor } from './set-ups';
import { nameFor, namesakeOf } from './story-name';

const NAME = 'src/Menu.stories.tsx';
const request = (id, url, method = 'GET') => ({ kind: 'request', id, method, url, msw: 'handled' });

function missingStory({
  state = 'error',
  text = 'Away',
  others = false,
  steps = [],
  url = '/api/dishes?day=1',
  ...more
} = {}) {
  const events = [...steps, request(10, url), ...(others ? [request(11, '/api/wines')] : [])];
  const work = events.flatMap(({ id, url: path }) =>
    path ? { event: id, name: `GET ${path.split('?')[0]}`, kind: 'read' } : [],
  );
  const trace = { story: { id: 'menu--full', name: 'Full' }, events, sweep: { work } };
  const reach = { trace, event: events[steps.length], facts: work[0], name: work[0].name };
  return { state, reach, wait: { type: 'appears', query: { by: 'Text', text } }, ...more };
}

/** The text that is added to the file, and the whole of the new file. */
function written(source, story = missingStory(), preview = undefined) {
  const file = new SourceFile(NAME, source);
  const base = BaseStory.of(file, 'menu--full');
  const [setUp] = setUpsFor({
    base,
    story,
    place: 'message',
    preview: preview && new SourceFile('.storybook/preview.ts', preview),
  });
  const made = newStory(base, story, nameFor(file, story, [story], []), setUp, [story.wait]);
  return { added: made?.text.replace(/\s+/g, ' '), whole: made && withStories(file, [made]) };
}

test("a story repeats its base story's other handlers, takes the address from its own, and leaves its description", () => {
  const { added } = written(
    `export default {};
export const Full = {
  args: { day: 1 },
  parameters: { layout: 'wide', docs: { description: 'All' }, msw: { handlers: [http.get(\`\${API}/dishes\`, ok), wines] } },
};`,
    missingStory({ others: true }),
  );
  expect(added).toContain(
    "export const Error = { ...Full, parameters: { layout: 'wide', msw: { handlers: [ http.get(`${API}/dishes`",
  );
  expect(added).toMatch(/status: 500 \}\), \), wines, \], \}, \}, play:/);
});

test('of named groups of handlers, only the one that answers the request is replaced', () => {
  const groups = "{ user: [user], menu: [http.get('/api/:what', ok)] }";
  const { added } = written(
    `export default { parameters: { msw: { handlers: ${groups} } } };\nexport const Full = {};`,
  );
  expect(added).toMatch(/handlers: \{ menu: \[ http\.get\('\/api\/:what', [^]*500 \}\), \), \], \}, \}, \}, play/);
});

test('the handlers of the whole project are imported as its preview file does', () => {
  const preview = "import { all } from './handlers';\nexport default { parameters: { msw: { handlers: all } } };";
  const { whole } = written(
    "import a from 'a';\nexport default {};\nexport const Full = {};",
    missingStory({ others: true }),
    preview,
  );
  expect(whole).toContain("import { all } from '../.storybook/handlers';");
  expect(whole).toContain('...all,');
});

test('a play function is copied up to the action, without what only the later checks needed', () => {
  const source = `export default {};
export const Full = {
  async play({ canvas, args }) {
    const list = canvas.getByRole('list');
    await expect(list).toBeVisible();
    await open(canvas);
    await expect(list).toHaveTextContent(args.dish);
  },
};`;
  const step = (file) => ({
    kind: 'step',
    id: 1,
    type: 'user-event',
    source: { file: 'open.ts', line: 1 },
    calledFrom: { file, line: 6 },
  });
  expect(written(source, missingStory({ steps: [step(NAME)] })).added).toContain(
    "async play({ canvas }) { await open(canvas); await canvas.findByText('Away'); }",
  );
  expect(written(source, missingStory({ steps: [step('other.ts')] })).added).toBeUndefined();
});

test('a name neither hides the class Error nor repeats an export', () => {
  expect(written('export default {};\nexport const Full = { args: { error: new Error() } };').added).toMatch(
    /^export const ErrorState = \{ \.\.\.Full, name: 'Error',/,
  );
  expect(written('export default {};\nexport const Full = {};\nexport const Error = {};').added).toMatch(
    /^export const DishesError /,
  );
});

test("any text and any result stay data, and the file's own text and line endings stay", () => {
  const anyText = fc.string({ unit: 'binary' });
  fc.assert(
    fc.property(anyText, fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('\n', '\r\n'), (text, body, eol) => {
      const source = ['import { http } from "msw"', 'export default {}', 'export const Full = {}', ''].join(eol);
      const { whole } = written(source, missingStory({ state: 'empty', text, emptied: JSON.stringify(body) }));
      const file = new SourceFile(NAME, whole);
      const argumentOf = (name) =>
        file.ofType('CallExpression').find(({ callee }) => callee.property?.name === name).arguments[0];
      expect(argumentOf('findByText').value).toBe(text);
      expect(JSON.stringify(new Function(`return ${file.textOf(argumentOf('json'))}`)())).toBe(JSON.stringify(body));
      expect(whole).toContain(`export default {}${eol}export const Full = {}${eol}`);
      expect(whole.split(eol).join('')).not.toMatch(/[\r\n]/);
    }),
    { seed: 1 },
  );
});

test.each([
  ['GET', '/api/low-stock', 'LowStockError'],
  ['GET', '/api/categories/*', 'CategoryError'],
  ['POST', '/api/orders', 'SaveOrderError'],
  ['POST', '/api/login', 'LoginError'],
])('beside other work, %s %s gives %s', (method, path, expected) => {
  const story = missingStory({ work: {} });
  const name = `${method} ${path}`;
  Object.assign(story.reach, {
    name,
    event: request(10, path, method),
    facts: { name, kind: method === 'GET' ? 'read' : 'write' },
  });
  expect(nameFor(new SourceFile(NAME, ''), story, [story, missingStory()], []).name).toBe(expected);
});

test('a story that has the name of the state is pointed out, unless it may be about other work', () => {
  const file = new SourceFile(NAME, 'export const Error = {};');
  expect([false, true].map((others) => namesakeOf(file, missingStory({ others })))).toEqual(['Error', undefined]);
});

test('a factory is extended only if it has members that the new story does not replace', () => {
  const after = (members) =>
    written(`const meta = preview.meta({});\nexport const Full = meta.story({ ${members} });`).added;
  expect(after("parameters: { layout: 'wide', msw: [] }")).toMatch(
    /= meta\.story\(\{ parameters: \{ layout: 'wide', msw: \[/,
  );
  expect(after('args: { day: 1 }')).toContain('= Full.extend({ parameters:');
});
