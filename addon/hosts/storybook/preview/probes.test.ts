// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { createAsyncContext } from '../../../record/core/async-context';
import { Recorder } from '../../../record/core/recorder';
import { PROBES } from './probes';

// Node loads some of its globals when they are first read.
for (const name of Object.getOwnPropertyNames(globalThis)) void Reflect.get(globalThis, name);

/** Every global, and every member of a global class's prototype. */
function globals() {
  const all = new Map<string, unknown>([['location', location.href]]);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    const value = Reflect.get(globalThis, name);
    if (name !== 'location') all.set(name, value);
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(value?.prototype ?? {})))
      all.set(`${name}.${key}`, member.value ?? member.set ?? member.get);
  }
  return all;
}

const changed = (before, after) =>
  [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => before.has(key) !== after.has(key) || !Object.is(before.get(key), after.get(key)),
  );

test('the probes can be installed, removed and installed again, and leave the globals as they were', () => {
  const recorder = new Recorder(createAsyncContext());
  const before = globals();
  const patched = [1, 2].map(() => {
    const uninstall = recorder.install(PROBES);
    const during = changed(before, globals());
    const run = recorder.begin({ story: { id: 'a', title: 'A', name: 'A' } }, document.body);
    clearTimeout(setTimeout(() => {}));
    expect(run).toMatchObject({ unobserved: [], events: [{ kind: 'timer', outcome: 'cleared' }] });
    run.emit('end', undefined);
    uninstall();
    expect(changed(before, globals())).toEqual([]);
    expect([recorder.react, recorder.testModule, recorder.askLibraries(() => true)]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    return during;
  });
  expect(patched[0]).toEqual(expect.arrayContaining(['setTimeout', 'fetch', 'XMLHttpRequest.send', 'location']));
  expect(patched[1]).toEqual(patched[0]);
});
