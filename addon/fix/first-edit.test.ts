import { expect, it } from 'vitest';
import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { firstEditOrReason } from './first-edit';

const source = { file: 'a.stories.tsx', line: 2 };
const click = { kind: 'step', id: 1, at: 0, type: 'user-event', name: 'userEvent.click', source };
const TEXT = 'const play = async () => {\n  userEvent.click(a);\n};\n';

const editFor = (rule: string, text: string | undefined, events = [click]) =>
  firstEditOrReason({ story: { title: 'A' }, events } as Trace, { rule, events: [1] } as Finding, () => text);

it('gives the edit', () => {
  expect(editFor('missing-await', TEXT)).toEqual({ diff: expect.stringContaining('+  await userEvent.click(a);') });
});

it.each([
  ['leaked-work', undefined, 'the change belongs in the component'],
  ['slow-wait', undefined, 'this rule has no automatic edit'],
  ['missing-await', undefined, 'the source of a.stories.tsx is not available'],
  ['missing-await', 'const = ;', 'a.stories.tsx does not parse'],
  ['missing-await', 'export {};', 'none of the automatic edits applies to this code'],
])('says why %s has none in %j', (rule, text, whyNone) => {
  expect(editFor(rule, text)).toEqual({ whyNone });
});

it('says so when the story takes no step', () => {
  expect(editFor('late-update', TEXT, [])).toEqual({
    whyNone: 'the story has no query, action or assertion to add a wait next to',
  });
});
