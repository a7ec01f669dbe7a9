import { expect, test } from '@playwright/test';
import { eventsOf, updates } from '../../addon/trace/queries';
import { openPreview, showStory, traceOf, urls } from '../harness';

async function passed(page, name) {
  const trace = await traceOf(page, `recorder-rough--${name}`);
  expect(eventsOf(trace, 'error')).toEqual([]);
  expect(trace).toMatchObject({ status: 'passed', unobserved: [] });
  return trace;
}
const afters = (trace) => updates(trace, { component: 'Holder' }).map(({ after }) => after);

test.beforeEach(({ page }) => openPreview(page, urls.fixtures));

test('any state gets a bounded preview, and no getter is called', async ({ page }) => {
  expect(afters(await passed(page, 'state'))).toEqual([
    '{name: "loop", self: (cycle)}',
    expect.stringMatching(/^\(1000000\) \[0, 1, 2, .{100,190}$/),
    'Map {"a" => 1n}',
    '<p "object">',
    '{lazy: (getter)}',
    '{a: 1}',
    '{inner: (unreadable)}',
    'Uint8Array',
  ]);
});

test('streamed, binary and aborted responses reach the story untouched', async ({ page }) => {
  const outcomes = eventsOf(await passed(page, 'responses'), 'request').map(({ outcome }) => outcome);
  expect(outcomes).toEqual(['answered', 'answered', 'answered', 'aborted']);
});

test('WebSocket and EventSource', async ({ page }) => {
  expect(afters(await passed(page, 'sockets'))).toEqual(['"by socket"', '"by event source"']);
});

test("the story's own fake timers and stubbed fetch", async ({ page }) => {
  expect(afters(await passed(page, 'own-fake-timers'))).toEqual(['"faked"']);
  expect(updates(await passed(page, 'stubbed-fetch')).at(-1)).toMatchObject({ after: '"stubbed"', state: 'value' });
});

test('a render loop that never ends still gets its trace', async ({ page }) => {
  expect((await passed(page, 'endless-loop')).counts.awaited).toBeGreaterThan(20);
});

test('a long burst loses detail, but none of an update that is a problem', async ({ page }) => {
  const trace = await passed(page, 'burst');
  const lines = (verdict) => updates(trace, { component: 'Holder', verdict }).map(({ source }) => source.line);
  const [harmless, unguarded] = [lines('act'), lines('unguarded')];
  expect(harmless).toEqual([...Array(200).fill(harmless[0]), ...Array(100).fill(harmless[299])]);
  expect(harmless[299]).toBeLessThan(harmless[0]);
  expect(unguarded).toEqual(Array(300).fill(harmless[0] + 3));
  expect(afters(trace)[299]).toBe('300');
  const commits = eventsOf(trace, 'commit');
  expect([commits.at(-2).shown, commits.at(-1).shown]).toEqual([undefined, [{ text: 'unguarded 300' }]]);
});

test('past the event limit the trace says that it is cut, and its counts stay true', async ({ page }) => {
  test.slow();
  await showStory(page, 'recorder-rough--flood');
  const summary = await page.evaluate(async () => {
    const { status, cut, counts, events } = await globalThis.__ACT_TIMELINE__.result('recorder-rough--flood');
    return { status, isCut: cut > 0, counts, events: events.length };
  });
  const counts = { act: 250_001, unguarded: 1, awaited: 0, free: 0, late: 0 };
  expect(summary).toEqual({ status: 'passed', isCut: true, counts, events: 250_000 });
});

test('an exception switches a probe off for one story, and is reported', async ({ page }) => {
  const trace = await traceOf(page, 'recorder-rough--broken-probe');
  expect(trace.status).toBe('passed');
  expect(trace.unobserved[0].reason).toMatch(/React probe failed.*broken on purpose/);
  await passed(page, 'state');
});

test('no secret is anywhere on the trace', async ({ page }) => {
  const trace = await traceOf(page, 'recorder-rough--secrets', { snapshots: 'all' });
  expect(eventsOf(trace, 'error')[0].message).toContain('something else');
  expect(JSON.stringify(trace).match(/.{0,60}s3c.{0,20}/g)).toBeNull();
  expect(eventsOf(trace, 'request').map(({ url }) => url)).toEqual(['/login?user=ada&api_key=•••&p=•••', '/files/•••']);
});

test("an element's own members, and a form's fields, hide nothing from the recorder", async ({ page }) => {
  const trace = await traceOf(page, 'recorder-platform--shadowed-properties', { snapshots: 'all' });
  expect([trace.status, trace.unobserved]).toEqual(['passed', []]);
  expect(eventsOf(trace, 'input').map(({ target }) => target)).toContain('labelled-chart "Chart"');
  expect(trace.snapshots.nodes).toEqual(expect.arrayContaining([expect.objectContaining({ tag: 'form' }), 'Send']));
});
