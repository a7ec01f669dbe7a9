// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { captureNatives } from '../core/natives';
import { SecretFields } from '../secrets/secret-fields';
import { Serializer } from './serializer';

/** The first element of the head, as a new story takes it. */
function takeStyle() {
  const serializer = new Serializer(captureNatives(), fetch, new SecretFields());
  const [head] = serializer.take().children;
  serializer.stop();
  return head.children[0];
}

test('stories share a style element for as long as it stays the same', () => {
  document.head.innerHTML = '<style>a { color: red }</style>';
  const style = document.head.firstChild;
  const first = takeStyle();
  expect(takeStyle()).toBe(first);

  style.firstChild.data = 'a { color: blue }';
  expect(takeStyle().css[0]()).toBe('a { color: blue }');
  style.setAttribute('media', 'print');
  expect(takeStyle().attributes).toEqual([['media', 'print']]);
  style.disabled = style.sheet.disabled = true;
  expect(takeStyle().css).toEqual([]);
  expect(first.css[0]()).toBe('a { color: red }');
});

test('an html element that a story renders keeps all of its children', () => {
  const html = document.body.appendChild(document.createElement('html'));
  html.append(document.createElement('main'));
  const serializer = new Serializer(captureNatives(), fetch, new SecretFields());
  expect(serializer.take().children[1].children).toMatchObject([{ tag: 'html', children: [{ tag: 'main' }] }]);
  serializer.stop();
});
