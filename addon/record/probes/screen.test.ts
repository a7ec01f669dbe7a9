// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { screenProbe } from './screen';

test('a commit says what it put on the screen and took off it', () => {
  document.body.innerHTML = '<p>Loading</p>';
  const { run } = recording(screenProbe);
  document.body.innerHTML = '<h1> Lentil\n soup</h1><img alt="A bowl"><style>p {}</style>';
  const commit = run.add('commit', {});
  run.emit('commit', commit);
  expect(commit).toMatchObject({
    shown: [
      { role: 'heading', text: 'Lentil soup' },
      { role: 'img', name: 'A bowl' },
    ],
    hidden: [{ text: 'Loading' }],
  });
});
