import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { ElementSummary, TraceEvent } from '../trace/events';
import type { Trace } from '../trace/trace';
import { noVerdicts } from '../trace/verdict';
import { MAX_STATES, mergeRuns, type FlowNode } from './flow';
import { describeTransition } from './transitions';
import { flowToMermaid, sequenceToMermaid } from './mermaid';
import { outcomeOf } from './outcome';
import { MAX_MESSAGES, sequenceOf } from './sequence';
import { statesOf } from './states';

/** Writes a trace event by event, one millisecond apart. */
function run(name = 'Story') {
  const events: TraceEvent[] = [];
  const add = (fields: object): number => {
    const id = events.length;
    events.push({ id, at: id, ...fields } as TraceEvent);
    return id;
  };
  const trace: Trace = {
    version: 1,
    story: { id: name, title: 'Shop/Posts', name },
    ...{ status: 'passed', duration: 0, unobserved: [], counts: noVerdicts(), pending: [], findings: [] },
    events,
  };
  return {
    trace,
    add,
    render: add({ kind: 'phase', name: 'rendering' }),
    commit(
      cause: number | undefined,
      shown: (string | ElementSummary)[] = [],
      hidden: (string | ElementSummary)[] = [],
    ) {
      const elements = (list: (string | ElementSummary)[]) =>
        list.map((text) => (typeof text === 'string' ? { text } : text));
      const update = add({ kind: 'update', type: 'state', component: 'Posts', cause, commit: events.length + 1 });
      return add({ kind: 'commit', cause: update, shown: elements(shown), hidden: elements(hidden) });
    },
    get: (cause: number, status: number, url = '/api/posts', end = events.length + 0.5) =>
      add({ kind: 'request', cause, method: 'GET', url, status, outcome: 'answered', end }),
    timer: (cause: number, delay: number, type = 'timeout') => add({ kind: 'timer', cause, type, delay }),
    user: (method: string, written: string) =>
      add({ kind: 'step', type: 'user-event', name: `userEvent.${method}`, label: `userEvent.${method}(${written})` }),
    input: (cause: number, type: string) => add({ kind: 'input', cause, type, target: 'button' }),
  };
}

const told = (trace: Trace) =>
  statesOf(trace)
    .flatMap(({ transitions, name }) => [...transitions.map(describeTransition), name])
    .join(' → ');

function loading(name: string, status: number, ...shown: (string | ElementSummary)[]) {
  const story = run(name);
  const request = story.get(story.commit(story.render, ['Loading…']), status);
  story.commit(request, shown, ['Loading…']);
  return story;
}

const ALERT = { role: 'alert', text: 'Out of reach' };
const LIST = [{ role: 'list' }, 'First post'];

describe('statesOf', () => {
  it('joins states by what led from one to the next', () => {
    const { trace, commit, get, user, input } = loading('Retry', 500, ALERT);
    const again = commit(input(user('click', 'button "Retry"'), 'click'), ['Loading…'], [ALERT]);
    commit(get(again, 200), LIST, ['Loading…']);
    expect(told(trace)).toBe(
      'Loading → GET /api/posts 500 → Error → click Retry → Loading → GET /api/posts 200 → List',
    );
  });

  it('leaves out a state that an effect replaces at once', () => {
    const { trace, commit, render } = run();
    commit(commit(render, ['No posts']), ['Wait'], ['No posts']);
    expect(statesOf(trace)).toMatchObject([{ name: 'Wait', shown: [{ text: 'Wait' }] }]);
  });

  it('follows a cause through commits that changed nothing, and past batching timers', () => {
    const { trace, commit, render, timer, get } = run();
    const debounced = commit(timer(commit(render, ['Ready']), 300));
    commit(timer(get(debounced, 200), 0), LIST);
    expect(told(trace)).toBe('Ready → after 300 ms → GET /api/posts 200 → List');
  });

  it('makes one state of the keys of one action, and of the frames of one animation', () => {
    const { trace, commit, render, user, input, timer } = run();
    commit(render, ['0 left']);
    const typing = user('type', 'textbox "Name", "ja"');
    commit(input(typing, 'input'), ['1 left'], ['0 left']);
    let frame = commit(input(typing, 'input'), ['2 left'], ['1 left']);
    for (const step of [1, 2, 3]) frame = commit(timer(frame, 0, 'frame'), [`step ${step}`], [`step ${step - 1}`]);
    expect(told(trace)).toBe('0 left → type "ja" → 2 left → animation → step 3');
  });

  it('names every request of a Promise.all', () => {
    const { trace, commit, render, get } = run();
    const mounted = commit(render, ['Loading…']);
    get(mounted, 200, '/a');
    commit(get(mounted, 200, '/b'), LIST);
    expect(told(trace)).toBe('Loading → GET /a 200 → GET /b 200 → List');
  });

  it('keeps a state whose cause is unknown', () => {
    const { trace, commit, render } = run();
    commit(render, ['One']);
    commit(undefined, ['Two'], ['One']);
    commit(undefined, [], ['Two']);
    expect(told(trace)).toBe('One → Two → Empty');
  });

  it('reads the whole screen from snapshots, but not what is hidden', () => {
    const { trace, commit, render, get } = run();
    const first = commit(render);
    const second = commit(get(first, 503));
    const nodes = [
      ...['Posts', 'Loading…', 'Out of reach'],
      { tag: 'h2', children: [0] },
      { tag: 'p', children: [1] },
      { tag: 'p', children: [2] },
      { tag: 'div', attributes: { role: 'alert', hidden: '' }, children: [5] },
      { tag: 'div', attributes: { role: 'alert' }, children: [5] },
      { tag: 'html', children: [3, 4, 6] },
      { tag: 'html', children: [3, 7] },
    ];
    const frames = [first, second].map((id, index) => ({ commit: id, at: id, root: 8 + index }));
    const snapshots = { viewport: { width: 1, height: 1 }, frames, nodes, sheets: [] } as Trace['snapshots'];
    expect(statesOf({ ...trace, snapshots })).toMatchObject([
      { name: 'Loading' },
      { name: 'Error', text: 'Out of reach', hidden: [{ text: 'Loading…' }] },
    ]);
  });

  it('calls neither good news in an alert nor a title about errors an error', () => {
    expect(told(loading('Saved', 200, { role: 'alert', text: 'Saved' }).trace)).toMatch(/→ Saved$/);
    expect(told(loading('Title', 200, 'Error handling').trace)).toMatch(/→ Error handling$/);
  });
});

describe('several stories', () => {
  const traces = [
    loading('Success', 200, ...LIST),
    loading('Empty', 200, 'No posts'),
    loading('Broken', 500, ALERT),
  ].map(({ trace }) => trace);

  it('share their beginning and then branch', () => {
    const roots = mergeRuns(traces).roots;
    expect(roots.map(({ state }) => state.name)).toEqual(['Loading']);
    expect(roots[0]!.next.map(({ state, ends }) => [state.name, ends[0]!.story.name])).toEqual([
      ['List', 'Success'],
      ['No posts', 'Empty'],
      ['Error', 'Broken'],
    ]);
  });

  it('are alternatives in the sequence', () => {
    expect(
      sequenceToMermaid(sequenceOf(traces.slice(1)))
        .trim()
        .split(/\n */)
        .slice(2),
    ).toEqual([
      'participant C as Posts',
      'participant N as Network',
      'T->>C: render',
      'Note over C: Loading',
      'C->>N: GET /api/posts',
      ...['alt Empty', 'N-->>C: 200', 'Note over C: No posts'],
      ...['else Broken', 'N-->>C: 500', 'Note over C: Error#58; Out of reach'],
      'end',
    ]);
  });

  it('each keep exactly their own path', () => {
    const hops = fc.array(fc.tuple(fc.constantFrom(200, 500), fc.constantFrom('a', 'b')), { maxLength: 4 });
    const paths = (nodes: FlowNode[], before: string[]): [string, string][] =>
      nodes.flatMap(({ state, ends, next }) => {
        const path = [...before, ...state.transitions.map(describeTransition), state.name];
        return [...ends.map(({ story }): [string, string] => [story.id, path.join(' → ')]), ...paths(next, path)];
      });
    fc.assert(
      fc.property(fc.array(hops, { maxLength: 5 }), (stories) => {
        const runs = stories.map((story, index) => {
          const { trace, commit, render, get } = run(`s${index}`);
          story.reduce((last, [status, text]) => commit(get(last, status), [text]), commit(render, ['start']));
          return trace;
        });
        expect(paths(mergeRuns(runs).roots, []).sort()).toEqual(runs.map((trace) => [trace.story.id, told(trace)]));
      }),
      { seed: 1 },
    );
  });
});

it('says how much of a long run it left out', () => {
  const { trace, commit, render, get } = run();
  let last = commit(render, ['page 0']);
  for (let page = 1; page < 50; page++) last = commit(get(last, 200), [`page ${page}`]);
  expect(flowToMermaid(mergeRuns([trace]).roots)).toContain(`${50 - MAX_STATES} more states left out`);
  expect(sequenceOf([trace]).shared.at(-1)!.label).toBe(`${2 + 49 * 3 - MAX_MESSAGES} more left out`);
});

it('keeps any text from being read as Mermaid', () => {
  const syntax = fc.string({ unit: fc.constantFrom(...'"`<>|[]{};#&%:$*_\\\n a'), minLength: 1 });
  fc.assert(
    fc.property(syntax, (text) => {
      const { trace } = loading('Story', 200, `x${text}x`);
      const label = /^ {2}s1\["(.*)"\]$/m.exec(flowToMermaid(mergeRuns([trace]).roots))![1]!;
      expect(label).toMatch(/^([ax ]|#\d+;)+$/);
      expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(statesOf(trace)[1]!.name);
    }),
    { seed: 1 },
  );
});

describe('outcomeOf', () => {
  const unobserved = [{ reason: 'React is a production build.', fix: 'Use a development one.' }];

  it('draws nothing of a failed run', () => {
    const { trace, add } = loading('Story', 200, 'Done');
    add({ kind: 'error', type: 'play', message: 'Not found\n<div />' });
    expect(outcomeOf({ ...trace, status: 'failed' })).toEqual({
      problem: 'failed, so its flow is not drawn. Not found',
    });
  });

  it('passes on what could not be observed', () => {
    expect(outcomeOf({ ...run().trace, unobserved })).toEqual({
      problem: 'could not be observed. React is a production build. Use a development one.',
    });
    expect(outcomeOf({ ...loading('Story', 200, 'Done').trace, unobserved })).toMatchObject({
      trace: {},
      problem: expect.stringContaining('may have gaps. React is a production build.'),
    });
  });
});
