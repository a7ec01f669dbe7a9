import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { finding, HOSTILE, trace } from '../../../tests/runner/sample-traces';
import { show } from './command';
import { runAsText } from './text';
import { foldRepeats } from './timeline';

const PROFILE = { file: 'src/Profile.tsx', line: 2 };
const update = (id, fields) => ({
  kind: 'update',
  id,
  at: id * 10,
  component: 'Profile',
  instance: 1,
  type: 'state',
  state: 'user',
  verdict: 'late',
  source: PROFILE,
  ...fields,
});
const LATE = trace('profile--late', {
  story: { id: 'profile--late', title: 'src/Profile.test.tsx', name: 'shows the user' },
  findings: [finding({ events: [5], source: PROFILE })],
  events: [
    { kind: 'phase', id: 1, at: 0, end: 30, name: 'playing' },
    {
      kind: 'step',
      id: 2,
      at: 5,
      end: 6,
      type: 'query',
      name: 'getByText',
      label: 'getByText("…")',
      source: { file: 'src/Profile.test.tsx', line: 1 },
    },
    {
      kind: 'request',
      id: 3,
      at: 8,
      end: 45,
      transport: 'fetch',
      method: 'GET',
      url: '/user',
      status: 200,
      outcome: 'answered',
    },
    { kind: 'phase', id: 4, at: 30, name: 'settling' },
    ...[5, 6, 7, 8].map((id) => update(id, { cause: 3, after: `${id}` })),
  ],
});

let folder;
let printed;
function save(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}
function run(...argv) {
  printed = [];
  return [show([...argv, '--dir', join(folder, 'out')]), printed.join('\n')];
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'show-'));
  vi.spyOn(process, 'cwd').mockReturnValue(folder);
  for (const method of ['log', 'error']) vi.spyOn(console, method).mockImplementation((text) => printed.push(text));
  vi.stubEnv('COLUMNS', '100').stubEnv('FORCE_COLOR', '0').stubEnv('NO_COLOR', '');
  save('src/Profile.tsx', Buffer.from('\ufefffunction Profile() {\r\n\tload().then(setUser);\r\n}', 'utf16le'));
  save('src/Profile.test.tsx', "screen.getByText('…');");
  save('out/traces/profile--late.json', JSON.stringify(LATE));
  save(
    'out/traces/other.json',
    JSON.stringify(trace('other', { story: { id: 'other', title: 'Menu', name: 'shows the dishes' } })),
  );
});
afterEach(() => {
  vi.restoreAllMocks().unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

it('prints the findings with their code, and then the run with its repeats folded', () => {
  const [code, text] = run('profile--late');
  expect(code).toBe(1);
  expect(text.split('\n').slice(3)).toEqual([
    'late-update  Profile set `user` 84 ms after the play function returned.',
    '  cause  mount → GET /api/user (200, 120 ms) → src/Profile.tsx:21',
    "  fix    await canvas.findByText('Ada')",
    '',
    '  src/Profile.tsx:2',
    '    1 | function Profile() {',
    '  > 2 |   load().then(setUser);',
    '    3 | }',
    '',
    '  src/Profile.test.tsx:1',
    "  > 1 | screen.getByText('…');",
    '',
    ' 5 ms  step      getByText("…")  src/Profile.test.tsx:1',
    '30 ms  end       the play function ended',
    '50 ms  late      Profile set `user` → 5  src/Profile.tsx:2',
    '                 cause: GET /user (200, 37 ms)',
    '                 … the same 3 more times, until 80 ms → 8',
  ]);
});

it('takes a part of a name or a file, and else lists the nearest', () => {
  expect(run('THE USER')[1]).toMatch(/^src\/Profile\.test\.tsx \/ shows the user/);
  expect(run(join(folder, 'out/traces/other.json'))).toEqual([0, expect.stringMatching(/^Menu.*\nClean/)]);
  expect(run('shows the')).toEqual([2, expect.stringMatching(/matches 2 traces.*\n {2}other .*\n {2}profile--late /)]);
  expect(run('profil--lat')).toEqual([2, expect.stringMatching(/closest are:\n {2}profile--late /)]);
  save('cut.json', '{"version":1,"story":');
  expect(() => run(join(folder, 'cut.json'))).toThrow(/cut\.json: damaged/);
  expect(() => run()).toThrow(/Give a story's id/);
});

it('has colours only where they are wanted', () => {
  vi.stubEnv('FORCE_COLOR', '1');
  expect(run('profile--late')[1]).toContain('\x1b[31m');
  vi.stubEnv('NO_COLOR', '1');
  expect(run('profile--late')[1]).not.toContain('\x1b');
});

it('prints JSON with every row, and reads no file but source', () => {
  save('.env', 'KEY=1');
  const findings = [...LATE.findings, finding({ message: `${HOSTILE}\u009b`, source: { file: '.env', line: 1 } })];
  save('out/traces/profile--late.json', JSON.stringify({ ...LATE, findings }));
  const [, text] = run('profile--late', '--json');
  expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}|##\[|KEY/u);
  const json = JSON.parse(text);
  expect(json.findings).toMatchObject([
    { code: [{ line: 1 }, { line: 2 }, { line: 3 }] },
    { message: `${HOSTILE}\u009b` },
  ]);
  expect(json.timeline.filter(({ verdict }) => verdict === 'late')).toHaveLength(4);
});

it('keeps to any width, and lets nothing through that a terminal or a CI runner obeys', () => {
  const holds = (columns, noise) => {
    const text = `${noise}${HOSTILE}`;
    const hostile = {
      ...LATE,
      story: { id: 'a', title: text, name: text },
      findings: [finding({ rule: text, fix: text, events: [5] })],
    };
    hostile.events = [...LATE.events, update(9, { component: text, after: text })];
    for (const line of runAsText(hostile, () => ({ 1: text, 2: text }), { columns, hasColors: false }).split('\n')) {
      expect(line).not.toMatch(/\p{Cc}|^\s*::|##\[/u);
      expect(line.replaceAll('語', '..').length).toBeLessThanOrEqual(columns);
    }
  };
  const noise = fc.string({ unit: fc.constantFrom(...'語 a:#[\r\x1b'), maxLength: 40 });
  fc.assert(fc.property(fc.integer({ min: 20, max: 140 }), noise, holds), { seed: 1, numRuns: 40 });
});

it('folds repeats without losing or reordering a row', () => {
  const holds = (texts) => {
    const repeats = foldRepeats(texts.map((text) => ({ kind: 'update', at: 0, text })));
    expect(repeats.flatMap(({ rows, times }) => Array(times).fill(rows).flat()).map(({ text }) => text)).toEqual(texts);
  };
  fc.assert(fc.property(fc.array(fc.constantFrom('a', 'b'), { maxLength: 40 }), holds), { seed: 1 });
  expect(foldRepeats([...'abababab'].map((text) => ({ text })))).toMatchObject([{ times: 4 }]);
});

it("puts the problem first, and folds a library's harmless updates", () => {
  const ripple = (id, verdict = 'act') => update(id, { component: `Ripple${id % 2}`, package: 'ui', verdict });
  const events = [ripple(1), ripple(2), ripple(3), update(4), ripple(5, 'late'), ripple(6)];
  const unobserved = [{ reason: 'A root is hidden.', fix: 'Show it.' }];
  const run = trace('a', { events, unobserved, findings: [finding({ events: [4] })] });
  const text = runAsText(run, () => undefined, { columns: 120, hasColors: false });
  expect(text.split('\n')[3]).toMatch(/^late-update/);
  expect(text.match(/^ *\d+ ms {2}.*?(:|`user`)/gm).map((line) => line.replace(/ +/g, ' '))).toEqual([
    '10 ms library 3 harmless updates in ui:',
    '40 ms late Profile set `user`',
    '50 ms late Ripple1 set `user`',
    '60 ms act Ripple0 set `user`',
  ]);
});

it('has the finding that was seen in a later story', () => {
  const culprit = trace('early');
  save('out/traces/early.json', JSON.stringify(culprit));
  expect(run('early')[0]).toBe(0);
  save('out/traces/later.json', JSON.stringify(trace('later', { findings: [finding({ blame: culprit.story })] })));
  expect(run('early')).toEqual([1, expect.stringMatching(/\n1 finding[^]*late-update .* See "later"/)]);
});
