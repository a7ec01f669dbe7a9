import { basename, dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { printable } from '../../diagnose/format';
import { linesAround, linesIn, type LinesOf } from '../../trace/code';
import { statusOf } from '../../ui/status';
import { projectLines } from '../../store/project-lines';
import { harmless } from '../json/print';
import { summarize } from '../report/summarize';
import { inert } from '../report/terminal';
import { maskedExcerpts, storedSecrets } from '../../store/secrets/stored-secrets';
import { OUTPUT_DIR, TRACES, outputDir } from '../../store/layout';
import type { StoredTrace } from '../../store/stored-trace';
import { findTrace } from './find-trace';
import { seenLater } from './seen-later';
import { runAsText, type Terminal } from './text';
import { rowsOf } from './timeline';

const HELP = `Usage: act-timeline show ID_OR_FILE [options]

Prints one run: its findings with their code, then its steps and updates in order.
ID_OR_FILE is a story's id, a part of a story's or a test's name, or a trace file.

  --json      Print it as JSON, without folding repeated rows or libraries' updates
  --dir DIR   Where the traces are (default: ${OUTPUT_DIR})

Exit codes: 0 clean; 1 it failed or has an error finding; 2 no single trace matches, or it was not observed.`;

/** For a log, which has no width. */
const DEFAULT_COLUMNS = 120;
/** Wrapping needs some room beside the indentation, however narrow the terminal claims to be. */
const MIN_COLUMNS = 20;

function terminalOf({ stdout, env }: NodeJS.Process): Terminal {
  const columns = Math.floor(Number(env.COLUMNS)) || stdout.columns || DEFAULT_COLUMNS;
  const wanted =
    env.FORCE_COLOR === undefined ? stdout.isTTY && env.TERM !== 'dumb' : !/^(0|false)$/.test(env.FORCE_COLOR);
  return { columns: Math.max(MIN_COLUMNS, columns), hasColors: Boolean(wanted) && !env.NO_COLOR };
}

function asJson(file: string, trace: StoredTrace, linesOf: LinesOf): string {
  const { story, runner, status, duration, counts, unobserved, explanation, cut } = trace;
  const findings = trace.findings.map((finding) => {
    const around = finding.source ? linesAround(linesOf(finding.source.file), finding.source.line) : [];
    return { ...finding, code: around.map(([line, text]) => ({ line, text })) };
  });
  const run = {
    file,
    story,
    runner,
    status,
    summary: statusOf(trace).text,
    duration,
    counts,
    unobserved,
    explanation,
    cut,
    untrustedLines: trace.untrustedLines,
  };
  return harmless(JSON.stringify({ ...run, findings, timeline: rowsOf(trace) }, null, 2));
}

/** `act-timeline show`. Returns the exit code. */
export function show(argv: string[]): number {
  const { values, positionals } = parseArgs({
    args: argv,
    allowPositionals: true,
    options: { json: { type: 'boolean' }, dir: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  const wanted = positionals.join(' ').trim();
  if (wanted === '')
    throw new Error("Give a story's id, a part of a test's name, or a trace file. See act-timeline show --help.");
  const directory = values.dir ?? outputDir();
  const found = findTrace(wanted, directory);
  // A trace that has been saved by itself may lie in any large folder.
  const own = 'file' in found ? [basename(dirname(found.file)) === TRACES ? dirname(found.file) : found.file] : [];
  const secrets = storedSecrets([directory, ...own]);
  if ('problem' in found) {
    const lines = [`act-timeline: ${found.problem}`, ...found.nearest.map((line) => `  ${line}`)];
    console.error(lines.map(secrets.maskText).map(printable).map(inert).join('\n'));
    return 2;
  }

  const findings = [...found.trace.findings, ...seenLater(found.file, found.trace)];
  const { file, trace } = secrets.mask({ file: found.file, trace: { ...found.trace, findings } });
  const linesOf = linesIn({ ...trace, sources: maskedExcerpts(trace, secrets, projectLines(process.cwd())) });
  console.log(values.json ? asJson(file, trace, linesOf) : runAsText(trace, linesOf, terminalOf(process)));
  const { status } = summarize(trace, 0, new Map([[trace.story.id, new Set(trace.visit?.accepted)]]));
  return status === 'failed' || status === 'todo' ? 1 : status === 'unobserved' ? 2 : 0;
}
