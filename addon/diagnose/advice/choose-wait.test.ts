import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';
import type { ElementSummary } from '../../trace/events';
import { quote } from './wait';

function fixFor(shown: ElementSummary[], hidden: ElementSummary[] = [], already: ElementSummary[] = []) {
  const story = new TraceBuilder();
  story.rendered(story.mounted, { verdict: 'act' }, { shown: already });
  story.endPlay().rendered(story.answered(story.mounted), { verdict: 'late' }, { shown, hidden });
  return story.findings()[0]?.fix?.replace(/ before the play function ends.*/, '');
}

const ada = { text: 'Ada' };

test('the fix waits for what is new on screen', () => {
  expect(fixFor([{ role: 'list' }, { text: 'A' }, ada])).toBe("await canvas.findByText('Ada')");
  expect(fixFor([{ role: 'img', name: 'Logo' }])).toBe("await canvas.findByRole('img', { name: 'Logo' })");
  expect(fixFor([ada, ada])).toBe("await canvas.findAllByText('Ada')");
  expect(fixFor([{ ...ada, portal: true }])).toBe("await within(document.body).findByText('Ada')");
  expect(fixFor([], [ada])).toBe("await waitFor(() => expect(canvas.queryAllByText('Ada')).toHaveLength(0))");
});

test('it waits for the main content, by role where it can', () => {
  const [badge, heading] = [{ text: 'new' }, { role: 'heading', text: 'Soup', name: 'Soup' }];
  const [button, sentence] = [{ role: 'button', text: 'Add', name: 'Add' }, { text: 'With lentils and lemon' }];
  expect(fixFor([badge, button, sentence, heading])).toBe("await canvas.findByRole('heading', { name: 'Soup' })");
  expect(fixFor([badge, button, sentence])).toBe("await canvas.findByText('With lentils and lemon')");
});

test('it never quotes what a wait would find at once, or not at all', () => {
  expect(fixFor([ada, { text: 'Bo' }], [ada])).toBe("await canvas.findByText('Bo')");
  expect(fixFor([ada], [], [ada])).toBe('await settled()');
  expect(fixFor([{ text: 'Key •••' }])).toBe('await settled()');
});

test('it does not wait for a role that another element has too', () => {
  expect(fixFor([{ role: 'toolbar' }])).toBe("await canvas.findByRole('toolbar')");
  expect(fixFor([{ role: 'toolbar' }], [], [{ role: 'toolbar', name: 'Format' }])).toBe('await settled()');
});

test('it does not wait for what goes and comes back, or comes and goes', () => {
  const [spinner, saved] = [{ text: 'Loading the page' }, { text: 'Saved' }];
  const story = new TraceBuilder();
  story.rendered(story.mounted, { verdict: 'act' }, { shown: [{ text: 'The navigation bar' }] });
  const late = { verdict: 'late' };
  const first = story
    .endPlay()
    .rendered(story.answered(story.mounted), late, { shown: [spinner], hidden: [{ text: 'The navigation bar' }] });
  story.rendered(first, late, { shown: [{ text: 'The navigation bar' }, saved], hidden: [spinner] });
  expect(story.findings()[0].fix).toContain("findByText('Saved')");
});

test("an update from Storybook's own render is waited for, and no call is wrapped", () => {
  const story = new TraceBuilder();
  const render = story.add('phase', undefined, { name: 'rendering' });
  story.rendered(render, { verdict: 'unguarded' }, { shown: [ada] });
  expect(story.endPlay().findings()[0].fix).toContain("findByText('Ada')");
});

test('it does not stop at the first of two responses', () => {
  const story = new TraceBuilder().endPlay();
  const first = story.rendered(story.answered(story.mounted), { verdict: 'late' }, { shown: [ada] });
  story.rendered(story.answered(first, { url: '/api/posts' }), { verdict: 'late', state: 'posts' });
  expect(story.findings()).toMatchObject([{ count: 2, fix: expect.stringContaining('settled()') }]);
});

test('quoted text reads back as itself', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '\\', '"', "'", '\n', '`') });
  fc.assert(
    fc.property(text, (value) => new Function(`return ${quote(value)}`)() === value),
    { seed: 1, numRuns: 500 },
  );
});

test("it does not quote text that cannot be seen, such as a skeleton's filler", () => {
  expect(fixFor([{ text: '\u200c' }, { role: 'img', name: 'Logo' }, { text: '\u200b\u2060' }])).toContain('Logo');
  expect(fixFor([{ text: '\u200c' }])).toBe('await settled()');
  expect(fixFor([], [{ text: '\u200c' }])).toBe('await settled()');
});

test('it gives the wait more time where real timers alone would use up the default', () => {
  function fixAfter(delays, elements) {
    const story = new TraceBuilder().endPlay();
    const timer = delays.reduce(
      (cause, delay, line) => story.fired(cause, { delay, source: { file: 'a', line } }),
      story.mounted,
    );
    story.rendered(timer, { verdict: 'late' }, elements);
    return story.findings({ settle: 9_000 })[0].fix.replace(/ before the play.*/, '');
  }
  const logo = { role: 'img', name: 'Logo' };
  expect(fixAfter([900], { shown: [ada] })).toBe("await canvas.findByText('Ada')");
  expect(fixAfter([700, 700], { shown: [ada] })).toBe("await canvas.findByText('Ada', {}, { timeout: 3000 })");
  expect(fixAfter([1000], { shown: [logo] })).toBe(
    "await canvas.findByRole('img', { name: 'Logo' }, { timeout: 2000 })",
  );
  expect(fixAfter([1000], { hidden: [ada] })).toMatch(/toHaveLength\(0\), \{ timeout: 2000 \}\)$/);
});
