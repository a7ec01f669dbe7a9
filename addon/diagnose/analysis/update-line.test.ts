import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../../tests/rules/trace-builder';

const [setter, own, helper] = [line(3, 'src/Base.tsx'), line(12), line(7, 'src/debounce.ts')];

function findingFor(fields, timer = {}) {
  const story = new TraceBuilder();
  story.rendered(story.fired(story.mounted, timer), { verdict: 'unguarded', source: setter, ...fields });
  return story.findings()[0];
}

test("a finding has the component's own line, and the key of the setter's file", () => {
  expect(findingFor({ ownCaller: own, calledFrom: helper })).toMatchObject({
    source: own,
    cause: expect.stringMatching(/src\/User\.tsx:12$/),
    key: 'unguarded-update src/Base.tsx User user',
  });
});

test("the callback of a helper's timer is not the line, unless the timer only settles a promise", () => {
  const fields = { ownCaller: own, calledFrom: own };
  expect(findingFor(fields, { calledFrom: line(30) }).source).toEqual(setter);
  expect(findingFor(fields, { calledFrom: line(30), promise: true }).source).toEqual(own);
});

test('where another component began the work, the line is the outermost', () => {
  expect(findingFor({ instance: 2, calledFrom: own }).source).toEqual(own);
  expect(findingFor({ calledFrom: helper }).source).toEqual(setter);
});
