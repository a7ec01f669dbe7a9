import { expect, it } from 'vitest';
import { branchOf } from './failure-branch';
import { describeTransition } from './transitions';
import { statesOf } from './states';

const h = (tag, attributes, ...children) => ({ tag, attributes, children });
const p = (text) => h('p', {}, text);
const BAR = h('span', { class: 'bar' });

/** Writes a trace with snapshots. `show` commits a screen, and gives the commit's id. */
function run() {
  const trace = { events: [], pending: [], snapshots: { frames: [], nodes: [], sheets: [] } };
  const { events, snapshots } = trace;
  const add = (kind, cause, fields) =>
    events.push({ kind, id: events.length, at: events.length, cause, ...fields }) - 1;
  const pack = (node) =>
    snapshots.nodes.push(typeof node === 'string' ? node : { ...node, children: node.children.map(pack) }) - 1;
  const input = (cause, type) => add('input', cause, { type, target: 'button "Go"' });
  return {
    trace,
    add,
    input,
    render: add('phase', undefined, { name: 'rendering' }),
    act: () =>
      add('step', undefined, { type: 'user-event', name: 'userEvent.click', label: 'userEvent.click(button "Go")' }),
    get: (cause, fields) =>
      add('request', cause, {
        method: 'GET',
        url: 'https://api.test/a',
        outcome: 'answered',
        status: 200,
        end: events.length,
        ...fields,
      }),
    timer: (cause, delay, fields) => add('timer', cause, { type: 'timeout', delay, ...fields }),
    show(cause, content, fields) {
      const commit = add('commit', add('update', cause, { commit: events.length + 1, ...fields }));
      snapshots.frames.push({ commit, at: commit, root: pack(h('html', {}, ...content)) });
      return commit;
    },
    told: () =>
      statesOf(trace)
        .flatMap(({ transitions, name, waiting }) => [...transitions.map(describeTransition), name, ...waiting])
        .join(' → '),
  };
}

it('takes shapes for a placeholder if they come with the work, and for a ripple if they come before the click', () => {
  for (const [type, expected] of [
    ['click', 'Go → click Go → Loading → GET /a 200 → Done'],
    ['mousedown', 'Go → click Go → GET /a 200 → Done'],
  ]) {
    const { show, render, act, input, get, timer, told } = run();
    show(render, [p('Go')]);
    const step = act();
    // A library's batching is no transition.
    show(timer(input(step, type), 0, { package: 'a-store' }), [p('Go'), BAR]);
    show(get(input(step, 'click')), [p('Done')]);
    expect(told()).toBe(expected);
  }
});

it('gives the end of a transition to the state that began it, but not the end of a notice', () => {
  const { show, render, act, input, timer, told } = run();
  const [one, two] = ['One', 'Two'].map((text) => h('div', { role: 'tabpanel' }, text));
  show(render, [one]);
  const rested = show(timer(show(input(act(), 'click'), [one, two]), 200, { transition: true }), [two]);
  show(timer(timer(rested, 3000), 195, { package: 'a-library' }), []);
  expect(told()).toBe('One → click Go → Two → after 3 s → Empty');
});

it('makes no state of a moved focus, nor of a picture that comes late', () => {
  const { show, render, input, add, get, told } = run();
  const failed = show(get(show(render, [p('Warte')]), { status: 404 }), [p('Weg'), BAR]);
  const focused = show(input(failed, 'focus'), [p('Weg'), BAR, h('i', { class: 'ring' })]);
  show(add('task', focused, { type: 'script', label: 'import()', outcome: 'done' }), [p('Weg'), h('svg', {})]);
  expect(told()).toBe('Loading → GET /a 404 → Error');
});

it('names a control that opens before one that closes, and rows after their table', () => {
  const { show, render, act, input, told } = run();
  const panels = (open) => ['A', 'B'].map((name) => h('button', { 'aria-expanded': `${name === open}` }, name));
  const table = (...rows) => h('table', {}, ...rows.map(p));
  show(render, [...panels(), table('Name')]);
  for (const content of [
    [...panels('A'), table('Name')],
    [...panels('B'), table('Name')],
    [...panels('B'), table('Name', 'Ada'), h('ul', {}, p('1'))],
  ])
    show(input(act(), 'click'), content);
  expect(told()).toBe('Table → click Go → A open → click Go → B open → click Go → Table');
});

it('knows an error that no request brought, and work that never ends', () => {
  const stored = run();
  stored.show(stored.timer(stored.show(stored.render, [p('Attendez')]), 80, { promise: true }), [p('Zut')], {
    holdsError: true,
  });
  expect(stored.told()).toBe('Loading → after 80 ms → Error');

  const caught = run();
  caught.show(caught.render, [p('Go')]);
  caught.add('error', caught.show(caught.input(caught.act(), 'click'), [p('Oj')]), { type: 'caught' });
  expect(caught.told()).toBe('Go → click Go → Error');

  const endless = run();
  endless.trace.pending.push(endless.get(endless.show(endless.render, [BAR]), { end: undefined, outcome: undefined }));
  expect(endless.told()).toBe('Loading → GET /a');
});

it('takes neither a poll nor a form that is sent for loading', () => {
  const { show, render, act, input, get, timer, told } = run();
  show(render, [p('Ask')]);
  const first = show(get(input(act(), 'click')), [p('1 left')]);
  show(get(timer(first, 1000, { type: 'interval' })), [p('0 left')]);
  expect(told()).toBe('Ask → click Go → GET /a 200 → 1 left → every 1 s → GET /a 200 → 0 left');
});

it('names the end of a failure from what the screen came to', () => {
  /** A story that fails once and is tried again, which ends in `content`. */
  function retried(status, content, error) {
    const story = run();
    const { show, render, act, input, get, add, trace } = story;
    show(get(show(render, [p('Wait')]), { status: 500 }), [p('Sorry')]);
    const request = get(show(input(act(), 'click'), [p('Wait')]), { status });
    if (content) show(request, content);
    if (error) add('error', request, { type: error });
    return { trace, request: trace.events[request] };
  }
  const usual = statesOf(retried(200, [p('Tide')]).trace);
  const ending = (...outcome) => {
    const { trace, request } = retried(500, ...outcome);
    return branchOf(usual, usual[2], trace, [request]).flatMap(({ transitions, name }) => [
      ...transitions.map(describeTransition),
      name,
    ]);
  };
  expect([
    ending([p('Sorry')]),
    ending([]),
    ending(undefined, 'rejection'),
    ending(undefined, 'uncaught'),
    ending([p('Tide')]),
  ]).toEqual(['Error', 'Crash', 'No error state', 'Crash', 'No error state'].map((name) => ['GET /a 500', name]));
});

it('takes an answer that a stale one overwrites for no placeholder', () => {
  const { show, render, act, input, get, told } = run();
  const older = get(show(render, [p('Wait…')]));
  show(get(input(act(), 'click')), [p('Ben')]);
  show(older, [p('Ada')]);
  expect(told()).toBe('Loading → click Go → GET /a 200 → Ben → GET /a 200 → Ada');
});
