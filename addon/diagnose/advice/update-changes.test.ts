import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';

test('waits after a check if the update never rendered, since it may remove what the check looks for', () => {
  const story = new TraceBuilder();
  const step = (number, type, name, label) =>
    story.add('step', story.play, { type, name, label, end: story.now + 1, source: line(number, 'a.test.tsx') });
  const render = step(1, 'render', 'render', 'render(<User />)');
  const effect = story.add('effect', render);
  step(2, 'query', 'getByText', 'getByText("Loading")');
  story.endPlay().add('update', effect, { verdict: 'late' });
  expect(story.findings({}, { runner: 'jest' })[0].fix).toMatch(
    /^await act\(.* before the test ends \(after a.test.tsx:2\)/,
  );
});
