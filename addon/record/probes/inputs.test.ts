// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { inputProbe } from './inputs';
import { secretProbe } from './secret-typing';

test('an event is recorded only when something asks for its cause', () => {
  const { cause, events } = recording(inputProbe);
  document.body.innerHTML = '<button>Save</button>';
  const button = document.querySelector('button');
  button.click();
  expect(events('input')).toEqual([]);
  button.addEventListener('click', cause);
  button.click();
  expect(events('input')).toMatchObject([{ type: 'click', target: 'button "Save"', cause: events('phase')[0].id }]);
});

test('what is typed into a password field is masked there and from then on', () => {
  const { run, cause, events } = recording(inputProbe, secretProbe);
  document.body.innerHTML = '<input type="password" value="hunter22"><input value="Ada">';
  for (const field of document.querySelectorAll('input')) {
    field.addEventListener('input', cause);
    field.dispatchEvent(new Event('input', { bubbles: true }));
  }
  expect(events('input').map(({ value }) => value)).toEqual(['•••', '"Ada"']);
  expect(run.redact('is hunter22')).toBe('is •••');
});
