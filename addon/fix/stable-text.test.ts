import { expect, it } from 'vitest';
import { stableTextIn } from './stable-text';

const events = [
  { kind: 'step', source: { file: 'a.test.tsx', line: 1 } },
  { kind: 'update', source: { file: 'Page.tsx', line: 1 } },
];

it.each([
  ['No results', '<p>No results</p>', true],
  ['Saved', "t('saved')", true],
  ['Count: 1', '<p>Count: {count}</p>', true],
  ['May 2021', 'format(new Date(order.at))', true],
  ['5/3/2021, 9:30 AM', 'new Date(order.at).toLocaleString()', false],
  ['Monday', 't(weekday)', false],
  ['Due in 3 days', '`Due in ${(due - Date.now()) / DAY} days`', false],
  ['Good evening', "new Date().getHours() > 17 ? 'Good evening' : 'Hello'", false],
  ['Order k3j9x', '<p>Order {id}</p>', false],
])('%s from %s', (text, component, isStable) => {
  const texts = new Map([
    ['a.test.tsx', "const shipped = 'May 2021', at = '5/3/2021, 9:30 AM';"],
    ['Page.tsx', component],
    ['en.json', '{ "saved": "Saved", "mon": "Monday" }'],
  ]);
  expect(stableTextIn({ story: {}, events, findings: [] }, texts)(text)).toBe(isStable);
});
