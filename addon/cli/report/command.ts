import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { printable } from '../../diagnose/format';
import { firstEdit, proofCommand } from '../../fix/first-edit';
import type { Trace } from '../../trace/trace';
import { BASELINE, namedBaseline } from '../../store/baseline/baseline-file';
import { Baselines } from '../../store/baseline/baselines';
import { maskDiff } from '../fix/masked-diff';
import { ProjectFiles } from '../fix/project-files';
import { maskedExcerpts, storedSecrets } from '../../store/secrets/stored-secrets';
import { repositoryOf, slashed } from '../../store/folders';
import { OUTPUT_DIR, outputDir, REPORT } from '../../store/layout';
import { annotations } from './annotations';
import { gather, type GatherOptions } from './gather';
import { html, pack } from './html';
import { printResult } from '../json/print';
import { asJson } from './json';
import { junit } from './junit';
import { markdown } from './markdown';
import { projectLines } from '../../store/project-lines';
import { exitCode } from '../../ui/report/report';
import { terminal } from './terminal';
import { writeOutput } from './write-output';

const HELP = `Usage: act-timeline report [DIR...] [options]

Merges the traces and hunts under each DIR (default: ${OUTPUT_DIR}) into one HTML file, and prints a summary.

  --out FILE        The HTML file (default: ${OUTPUT_DIR}/${REPORT})
  --junit FILE      Also write JUnit XML
  --markdown FILE   Also write Markdown
  --json            Print the summary as JSON
  --github          Also print GitHub annotations
  --baseline FILE   The accepted findings (default: ${BASELINE}, else those that the run accepted)
  --no-source       Put none of the project's source into the report
  --allow-todo      Count only what also fails the test run towards the exit code

Exit codes: 0 clean; 1 a failed story, test or test file, an error finding or a race; 2 a result is missing or could not be read.`;

/** `act-timeline report`. Returns the exit code. */
export function report(argv: string[]): number {
  const { values, positionals } = parseArgs({
    args: argv,
    allowPositionals: true,
    options: {
      out: { type: 'string' },
      junit: { type: 'string' },
      markdown: { type: 'string' },
      github: { type: 'boolean' },
      json: { type: 'boolean' },
      baseline: { type: 'string' },
      'allow-todo': { type: 'boolean' },
      'no-source': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  const { out = join(outputDir(), REPORT), 'allow-todo': allowTodo = false } = values;
  const paths = positionals.length > 0 ? positionals : [outputDir()];
  const packed: string[] = [];
  const baselines = new Baselines(process.cwd(), values.baseline ?? namedBaseline());
  const secrets = storedSecrets(paths);
  const { open } = new ProjectFiles(process.cwd());
  const editOf: GatherOptions['editOf'] = (trace, finding) => {
    const diff = firstEdit(trace, finding, open);
    return diff === undefined ? undefined : { diff: maskDiff(diff, secrets), command: proofCommand(trace) };
  };
  const linesOf = projectLines(process.cwd());
  const hasSource = !values['no-source'];
  const keep = (trace: Trace): number =>
    packed.push(pack({ ...trace, sources: hasSource ? maskedExcerpts(trace, secrets, linesOf) : undefined })) - 1;
  const gathered = gather(paths, { baselines, allowTodo, secrets, editOf: hasSource ? editOf : undefined, keep });
  if (gathered.results.length + gathered.files.length === 0 && !gathered.hunted && !gathered.coverage) {
    for (const { file, reason } of gathered.unread) console.error(printable(`Not read: ${file}: ${reason}`));
    throw new Error(
      `There is no trace in ${paths.join(', ')}. Run test-storybook with actTimelineHooks() first, or your tests with: act-timeline run -- npm test`,
    );
  }

  if (values.github) {
    const project = slashed(relative(process.env.GITHUB_WORKSPACE ?? repositoryOf(process.cwd()), '.'));
    // GitHub reads both outputs.
    for (const line of annotations(gathered, project)) (values.json ? console.error : console.log)(line);
  }
  if (!values.json) console.log(terminal(gathered));
  writeOutput(out, html(gathered, packed, readFileSync(new URL('report-app.js', import.meta.url), 'utf8')));
  if (values.junit !== undefined) writeOutput(values.junit, [junit(gathered)]);
  if (values.markdown !== undefined) writeOutput(values.markdown, [markdown(gathered)]);
  const code = exitCode(gathered, allowTodo);
  if (values.json) return printResult({ exitCode: code, ...asJson(gathered), report: out });
  console.log(printable(`Report: ${out}`));
  return code;
}
