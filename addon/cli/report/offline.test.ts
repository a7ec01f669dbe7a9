import { expect, it } from 'vitest';
import { offline } from './offline';

it('takes out what would be fetched, and keeps what is inline', () => {
  const inline = '@font-face { src: url("data:font/woff2;base64,AA") }';
  const { nodes, sheets } = offline({
    viewport: { width: 1, height: 1 },
    frames: [],
    sheets: [`@font-face { src: url("http://localhost/a.woff2") }${inline}p { background: url(https://localhost/a) }`],
    nodes: [
      'url(http://localhost/text)',
      { tag: 'img', attributes: { src: 'http://localhost/a.png', alt: 'Ada' } },
      { tag: 'use', attributes: { href: '#icon' } },
      { tag: 'a', attributes: { href: 'http://localhost/' } },
    ],
  });
  expect(sheets).toEqual([`${inline}p { background: url("data:,") }`]);
  expect(nodes).toEqual([
    'url(http://localhost/text)',
    { tag: 'img', attributes: { alt: 'Ada' } },
    { tag: 'use', attributes: { href: '#icon' } },
    { tag: 'a', attributes: { href: 'http://localhost/' } },
  ]);
});
