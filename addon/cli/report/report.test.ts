import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, it, vi } from 'vitest';
import { finding, HOSTILE, trace } from '../../../tests/runner/sample-traces';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { Baselines } from '../../store/baseline/baselines';
import type { StoredTrace } from '../../store/stored-trace';
import { annotations } from './annotations';
import { gather, type GatherOptions } from './gather';
import { printResult } from '../json/print';
import { ResultSchema } from '../json/schema';
import { asJson } from './json';
import { junit } from './junit';
import { markdown } from './markdown';
import { exitCode } from '../../ui/report/report';
import { terminal } from './terminal';

function reportOf(traces: StoredTrace[], options: Partial<GatherOptions> = {}) {
  const folder = scratchFolder(Object.fromEntries(traces.map((each, index) => [`${index}/trace.json`, each])));
  let slot = 0;
  return gather([folder], { keep: () => slot++, ...options });
}

function baselinesOf(stories: Record<string, string[]>) {
  const folder = scratchFolder({ 'baseline.json': { version: 1, stories } });
  return new Baselines(folder, `${folder}/baseline.json`);
}

const findings = [finding()];
const todo = { test: 'todo' } as const;
const unobserved = [{ reason: 'React is a production build.', fix: 'Use a development build.' }];

describe('a story', () => {
  it.each<[string, Partial<StoredTrace>, string, number, number]>([
    ['nothing', {}, 'clean', 0, 0],
    ['an error finding', { findings }, 'failed', 1, 1],
    ["one under 'todo'", { findings, policy: todo }, 'todo', 1, 0],
    ["one under 'off'", { findings, policy: { test: 'off' } }, 'unchecked', 0, 0],
    ['a warning', { findings: [finding({ severity: 'warn' })] }, 'warned', 0, 0],
    ['what it expects', { findings, policy: { test: 'error', expect: ['late-update'] } }, 'accepted', 0, 0],
    ['less than it expects', { policy: { test: 'error', expect: ['late-update'] } }, 'failed', 1, 1],
    ['what its run accepted', { findings, visit: { accepted: [findings[0]!.key!] } }, 'accepted', 0, 0],
    ['a play that threw', { status: 'failed', policy: todo }, 'failed', 1, 1],
    ['a failure that only the runner saw', { visit: { failure: 'Timed out.' } }, 'failed', 1, 1],
    ['no verdicts', { unobserved }, 'failed', 1, 1],
    ["no verdicts under 'todo'", { unobserved, policy: todo }, 'unobserved', 2, 0],
  ])('with %s', (_, fields, status, code, codeAllowingTodo) => {
    const report = reportOf([trace('a', fields)]);
    expect(report.results[0]!.status).toBe(status);
    expect(exitCode(report, false)).toBe(code);
    expect(exitCode(reportOf([trace('a', fields)], { allowTodo: true }), true)).toBe(codeAllowingTodo);
  });

  it("is judged by today's baseline rather than its run's", () => {
    const stored = trace('a', { findings, visit: { accepted: [findings[0]!.key!] } });
    const report = reportOf([stored], { baselines: baselinesOf({ a: ['other'] }) });
    expect(report.results[0]!.status).toBe('failed');
    expect(report.gone).toEqual([{ storyId: 'a', entry: 'other' }]);
  });

  it('is charged with its work that landed in a later story', () => {
    const culprit = trace('z');
    const victim = trace('b', {
      findings: [
        finding({
          rule: 'leaked-work',
          blame: culprit.story,
          message: 'The story Samples / z left work, and it landed here.',
        }),
      ],
    });
    expect(reportOf([victim, culprit]).results).toMatchObject([
      { status: 'clean', findings: [] },
      {
        status: 'failed',
        findings: [{ message: 'This story left work, and it landed in a later one.', seenIn: { story: victim.story } }],
      },
    ]);
  });

  it('is listed for each folder that has a trace of it', () => {
    const { results } = reportOf([trace('a', { findings }), trace('a')]);
    expect(results.map(({ status, variant }) => [status, variant?.at(-1)])).toEqual([
      ['failed', '0'],
      ['clean', '1'],
    ]);
  });
});

it('does not call a hunt clean that was stopped', () => {
  const hunt = { version: 1, races: [], unfinished: [{ storyId: 'a', reason: 'The hunt was stopped.' }] };
  const report = gather([scratchFolder({ 'hunt.json': hunt })], { keep: () => 0 });
  expect(terminal(report)).toContain('0 races. The hunt did not finish 1 story.');
  expect(exitCode(report, false)).toBe(2);
});

describe('the outputs', () => {
  const sample = () => reportOf([trace('a', { findings }), trace('b')]);
  const FINDING = [
    'late-update  Profile set `user` 84 ms after the play function returned.',
    '  cause  mount → GET /api/user (200, 120 ms) → src/Profile.tsx:21',
    "  fix    await canvas.findByText('Ada')",
  ];

  const manyCauses = (length: number, fields = {}) =>
    Array.from({ length }, (_, index) =>
      trace(`s${index}`, { findings: [finding({ key: `cause ${index}`, ...fields })] }),
    );

  it('list one cause once, with the stories that have it', () => {
    const report = reportOf(['a', 'b', 'c'].map((id) => trace(id, { findings })));
    expect(terminal(report)).toMatch(
      /^Causes.*\n {2}3 stories, such as Samples \/ a\n.*also {3}in Samples \/ b, Samples \/ c\n/s,
    );
    expect(annotations(report, '')).toEqual([
      expect.stringContaining('title=late-update in Samples / a and 2 other stories::'),
    ]);
  });

  it("list a library's housekeeping once for the suite", () => {
    const report = reportOf(manyCauses(30, { severity: 'warn', library: 'ink', source: undefined }));
    expect(terminal(report)).toMatch(/^Causes.*\n {2}30 stories, such as Samples \/ s0\n[^]* 1 cause\.$/);
  });

  it("put errors first, within GitHub's limit for each level", () => {
    const lines = annotations(
      reportOf([...manyCauses(12, { severity: 'warn', source: { file: 'a.ts', line: 1 } }), ...manyCauses(25)]),
      '',
    );
    expect(lines.map((line) => line.split(' ', 1)[0])).toEqual([
      ...Array(10).fill('::error'),
      ...Array(10).fill('::warning'),
    ]);
    expect(lines[9]).toContain('title=16 more errors in the report::');
  });

  it('list a cause with its story in the terminal', () => {
    expect(terminal(sample()).split('\n')).toEqual([
      ...['Causes, the most frequent first', '  1 story: Samples / a', ...FINDING.map((line) => `    ${line}`)],
      ...['', '2 stories: 1 failed, 1 clean. 1 cause.'],
    ]);
  });

  it('give the room to errors, however many warnings come before them', () => {
    const text = terminal(
      reportOf([
        ...manyCauses(60, { severity: 'warn' }).map((one, at) => ({
          ...one,
          findings: [finding({ severity: 'warn', key: `pair ${at >> 1}` })],
        })),
        trace('error', { findings }),
      ]),
    );
    expect(text).toContain(['  1 story: Samples / error', ...FINDING.map((line) => `    ${line}`)].join('\n'));
    expect(text).toMatch(/2 stories: late-update of Profile at src\/Profile.tsx:21 \(warning\)[^]*and 5 more/);
  });

  it('put failures first, then the causes by their number of stories, and shorten a long list', () => {
    const frequent = ['x', 'y'].map((id) => trace(id, { findings: [finding({ severity: 'warn' })] }));
    const failed = ['f', 'g'].map((id) => trace(id, { visit: { failure: 'Timed out.' } }));
    const text = terminal(reportOf([...manyCauses(30), ...frequent, ...failed]));
    expect(text).toMatch(
      /^Failed\n {2}Samples \/ f and 1 other story\n {4}Timed out.\n\nCauses.*\n {2}2 stories, such/,
    );
    expect(text).toContain(
      '\n  1 story: late-update of Profile at src/Profile.tsx:21\n  and 6 more in the HTML report',
    );
  });

  it('keep apart the same line of two files, and join the places of one behaviour of a library', () => {
    const inFile = (file, fields = {}) => {
      const { events } = trace(file);
      const found = finding({ source: { file, line: 7 } });
      return trace(file, { findings: [found], events: [events[0], { ...events[1], ...fields }] });
    };
    const ripples = ['c', 'd', 'e', 'f'].map((file) => inFile(file, { component: 'Ripple', package: 'ui' }));
    const report = reportOf([inFile('a'), inFile('b'), ...ripples]);
    expect(
      asJson(report).findings.map(({ component, tests, places }) => [component, tests.length, places?.length]),
    ).toEqual([
      ['Ripple', 4, 4],
      ['Profile', 1, undefined],
      ['Profile', 1, undefined],
    ]);
    expect(terminal(report)).toContain('at     4 places: c:7, d:7, e:7, and 1 more');
  });

  it('join the states that one call sets, but not those that some test sets alone', () => {
    const setting = (state, line) =>
      finding({ key: state, source: { file: 'A.tsx', line }, fix: 'use act (at A.test.tsx:3)' });
    const [text, error] = [setting('text', 1), setting('error', 2)];
    const causes = (...all) => asJson(reportOf(all.map((findings, at) => trace(`s${at}`, { findings })))).findings;
    expect(causes([text, error], [text])).toMatchObject([{ tests: [{}, {}], places: [{ line: 1 }, { line: 2 }] }]);
    expect(causes([text, error], [text], [error])).toHaveLength(2);
  });

  it("count React's warnings only where it has printed them", () => {
    const counted = (fields) =>
      asJson(reportOf([trace('a', { findings: [finding({ count: 3 })], ...fields })])).findings[0].actWarnings;
    expect([{ runner: 'jest' }, { runner: 'jest', reactWasSilent: true }, {}].map(counted)).toEqual([
      3,
      undefined,
      undefined,
    ]);
  });

  it('print JSON that fits the schema and is harmless in a log', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    fc.assert(
      fc.property(fc.oneof(fc.constant(HOSTILE), fc.string({ unit: 'binary' })), (text) => {
        const findings = [finding({ message: text, fix: text })];
        const report = reportOf([trace('a', { findings, unobserved, visit: { failure: text } })]);
        printResult({ exitCode: 1, ...asJson(report) });
        const printed = log.mock.lastCall[0];
        expect(printed).not.toMatch(/[^\P{Cc}\n]|^\s*::|##\[/mu);
        const parsed = v.parse(ResultSchema, JSON.parse(printed));
        expect(parsed).toEqual(JSON.parse(printed));
        expect(parsed).toMatchObject({ findings: [{ message: text }], failures: [{ id: 'a' }] });
        expect(parsed.notes).toEqual([expect.stringContaining('production build')]);
      }),
      { seed: 1, numRuns: 30 },
    );
    log.mockRestore();
  });

  it('say once what kept many stories from being observed', () => {
    const text = terminal(reportOf(['a', 'b', 'c'].map((id) => trace(id, { unobserved, policy: todo }))));
    expect(text).toContain('Samples / a and 2 other stories\n    Could not observe: React is a production build.');
  });

  it('count cases and failures in JUnit XML', () => {
    const xml = junit(sample());
    expect(xml).toContain('<testsuite name="Samples" tests="2" failures="1" errors="0" skipped="0" time="0.280">');
    expect(xml).toContain('<failure type="late-update" message="late-update  Profile set');
    expect(xml).toContain('<testcase classname="Samples" name="b" time="0.140"/>');
  });

  it("place an annotation on its line, from the repository's root", () => {
    expect(annotations(sample(), 'apps/web')).toEqual([
      `::error file=apps/web/src/Profile.tsx,line=21,title=late-update in Samples / a::${FINDING.join('%0A')}`,
    ]);
  });

  it('keep Markdown short enough for a comment', () => {
    const text = markdown(reportOf(manyCauses(400)));
    expect(text).toContain(
      ['### Causes, the most frequent first', '', '**`1 story: Samples / s0`**', '', '```text', ...FINDING].join('\n'),
    );
    expect(text).toMatch(/\d+ more in the HTML report/);
    expect(text.length).toBeLessThan(65_536);
  });

  it("keep a user's text as text", () => {
    const pieces = fc.constantFrom(HOSTILE, '::', '`', '```', '\n', '\r', ' ', '<b>', '##[', '\uffff', 'a');
    fc.assert(
      fc.property(fc.array(pieces, { minLength: 1, maxLength: 5 }), (parts) => {
        const text = parts.join('');
        const findings = [finding({ rule: text, message: text, fix: text, source: { file: text, line: 1 } })];
        const report = reportOf([trace('a', { story: { id: text, title: text, name: text }, findings })]);

        expect(terminal(report)).not.toMatch(/[^\P{Cc}\n]|^\s*::|##\[/mu);
        expect(annotations(report, '')).toEqual([
          expect.stringMatching(/^::error file=[^:,]*,line=1,title=[^:,]*::.*$/),
        ]);
        expect(junit(report).replace(/<\/?(\?xml|testsuites?|testcase|failure)( \w+="[^"<]*")*\??>/g, '')).not.toMatch(
          /[<>\uffff\p{Cs}]|[^\P{Cc}\n]|&(?!amp;|lt;|gt;|quot;)/u,
        );
        const outsideCode = markdown(report)
          .replace(/^(`{3,})text\n[^]*?\n\1$/gm, '')
          .replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
        expect(outsideCode).not.toMatch(/[<@`[]/);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
