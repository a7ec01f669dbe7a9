import type { Natives } from '../core/natives';
import { undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';
import type { Recording } from '../core/recording';

function watchFields(natives: Natives, run: Recording): void {
  const { secretFields, secrets } = run;
  const typedInto = new Set<HTMLInputElement | HTMLTextAreaElement>();

  function onInput(event: Event): void {
    const [field] = event.composedPath();
    if (!secretFields.has(field)) return;
    typedInto.add(field);
    secrets.addTyped(field.value);
    // A one-time code often has a box for each digit.
    const digits = [...typedInto].map(({ value }) => value).filter(({ length }) => length === 1);
    if (digits.length > 1) secrets.addTyped(digits.join(''));
  }

  // Vitest's `window` is Node's global object.
  const top = window instanceof EventTarget ? window : document;
  const stop = undoAll([
    secretFields.watch(document, natives.MutationObserver),
    ...['input', 'change'].map((type) => natives.listen(top, type, onInput)),
  ]);
  // The application may have put spaces into a card number.
  run.on('commit', () => typedInto.forEach(({ value }) => secrets.addTyped(value)));
  run.on('end', stop);
}

/** Remembers what is typed into secret fields, so that it is masked wherever it appears. */
export const secretProbe: Probe = {
  name: 'secret',
  install: (recorder) => recorder.onRun((run) => watchFields(recorder.natives, run)),
};
