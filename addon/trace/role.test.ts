// @vitest-environment jsdom
import { queryAllByRole } from '@testing-library/dom';
import { expect, test } from 'vitest';
import { roleOf } from './role';

test.each([
  ['<button></button>', 'button'],
  ['<h3></h3>', 'heading'],
  ['<a href="/"></a>', 'link'],
  ['<a></a>', undefined],
  ['<img alt="Logo">', 'img'],
  ['<img alt="">', undefined],
  ['<input>', 'textbox'],
  ['<input type="search">', 'searchbox'],
  ['<input type="reset">', 'button'],
  ['<input type="text" list="ports">', 'combobox'],
  ['<input type="password">', undefined],
  ['<select></select>', 'combobox'],
  ['<select multiple></select>', 'listbox'],
  ['<output></output>', 'status'],
  ['<form></form>', undefined],
  ['<form aria-label="Order"></form>', 'form'],
  ['<div role="switch checkbox"></div>', 'switch'],
  ['<constructor></constructor>', undefined],
])('%s has the role %s, by which Testing Library finds it', (html, role) => {
  document.body.innerHTML = html;
  const element = document.body.firstElementChild;
  expect(roleOf(element.localName, (name) => element.getAttribute(name))).toBe(role);
  if (role) expect(queryAllByRole(document.body, role)).toEqual([element]);
});
