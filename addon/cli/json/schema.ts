// What `--json` prints. The build writes this as `result.schema.json`.
import * as v from 'valibot';

const described = <Schema extends v.GenericSchema>(schema: Schema, text: string) => v.pipe(schema, v.description(text));
const optional = <Schema extends v.GenericSchema>(schema: Schema, text: string) => v.optional(described(schema, text));

const Place = v.object({ file: v.string(), line: v.number() });

const test = {
  file: optional(v.string(), "A test's file, from the working directory."),
  id: optional(v.string(), "A story's id."),
  name: described(v.string(), "A test's full name, or a story's title and name."),
  variant: optional(v.string(), 'The project or browser, if the test ran in several.'),
};

const Finding = v.object({
  rule: described(v.string(), 'One of the rules, or "race" or "flaky" from a hunt.'),
  severity: v.picklist(['warn', 'error']),
  message: v.string(),
  component: v.nullable(v.string()),
  source: described(v.nullable(Place), 'The line of the cause. The line to edit is in the advice.'),
  places: optional(v.array(Place), 'All of its lines, if it has several. Advice for one of them holds for each.'),
  actWarnings: optional(v.number(), "How many of React's act warnings it stands for."),
  cause: optional(v.string(), 'What led to it.'),
  advice: described(v.nullable(v.string()), 'What to write, and where, for the first of the tests.'),
  tests: v.array(
    v.object({
      ...test,
      line: optional(v.number(), "The line of this test's file that takes the place of the one in the advice."),
      advice: optional(v.string(), 'The advice for this test, if it differs in more than the line.'),
      calledAt: optional(
        v.number(),
        'If the advice is for a line of another file: the line of this test that leads there.',
      ),
      whyNotFixed: optional(v.string(), 'If it differs from that of the first test.'),
    }),
  ),
  replay: optional(v.string(), 'The command or link that reproduces a race, or a finding of failures.'),
  screen: optional(v.string(), 'From failures: the text that the user sees.'),
  whyNotFixed: optional(v.string(), 'Why fix has no edit for it.'),
  tried: optional(
    v.array(v.object({ edit: v.string(), result: v.string(), explanation: v.optional(v.string()) })),
    'From fix: the first edits that it tried for the first test, and how each failed. The advice is often one of them.',
  ),
  timeline: optional(
    v.array(v.string()),
    "From fix: the first test's calls around the finding, each with the updates that came before the next call.",
  ),
});

const Failure = v.object({
  ...test,
  error: v.string(),
  explanation: v.optional(v.string()),
  diff: optional(v.string(), 'From fix: the test passes today, and fails with this edit, which makes its check count.'),
});

const Has = v.picklist(['yes', 'no', 'unknown']);

const Coverage = v.object({
  work: described(v.string(), 'The component and its request or call, as --work takes it.'),
  file: v.optional(v.string()),
  line: v.optional(v.number()),
  loading: described(Has, 'Whether the application has that state.'),
  error: Has,
  empty: optional(Has, 'Absent if the result has no list.'),
  visited: described(v.string(), 'The states that a story or test visits, separated by commas.'),
  note: optional(v.string(), 'Why it was not tried.'),
});

const Story = v.object({
  file: v.string(),
  work: v.string(),
  state: v.picklist(['loading', 'error', 'empty', 'offline']),
  name: optional(v.string(), 'The name of its export, if it has run, passed and come out clean.'),
  whyNot: optional(v.string(), 'Why it is not offered.'),
  draft: optional(v.string(), 'The story that was tried and is not offered, without its imports.'),
});

/** @public */
export const ResultSchema = v.object({
  version: v.literal(1),
  exitCode: v.number(),
  summary: described(v.string(), 'The result in a sentence or two, or why the command could not run.'),
  failures: described(v.array(Failure), 'The tests and test files that failed.'),
  findings: described(
    v.array(Finding),
    'Each cause once, those of the most tests first. From fix, those that are left.',
  ),
  notes: described(
    v.array(v.string()),
    'What was not observed, not read or not tried. The findings may be incomplete.',
  ),
  coverage: optional(v.array(Coverage), 'From failures, and from report after it: each piece of async work.'),
  stories: optional(v.array(Story), 'From failures on a dev server: the states that no story shows.'),
  next: optional(v.array(v.string()), 'From run: the commands to type next.'),
  report: optional(v.string(), 'From report: the HTML file.'),
  repaired: optional(v.number(), 'From fix: how many problems its edits remove.'),
  diff: optional(
    v.string(),
    'From fix: the edits that worked, unless all of them have been written. From failures: the new stories.',
  ),
  written: optional(
    v.array(v.string()),
    'From fix and failures: the files that --write has changed. Lines refer to their new text.',
  ),
});

export type JsonResult = v.InferOutput<typeof ResultSchema>;
export type JsonFinding = v.InferOutput<typeof Finding>;
export type JsonFailure = v.InferOutput<typeof Failure>;
export type JsonSummary = Pick<JsonResult, 'summary' | 'failures' | 'findings' | 'notes' | 'coverage'>;
export type JsonStory = v.InferOutput<typeof Story>;
export type JsonCoverage = v.InferOutput<typeof Coverage>;
