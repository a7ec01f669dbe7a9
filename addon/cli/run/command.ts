import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { printable } from '../../diagnose/format';
import { RUN } from '../../hosts/preload/protocol';
import { namedBaseline } from '../../store/baseline/baseline-file';
import { Baselines } from '../../store/baseline/baselines';
import { createIgnored } from '../../store/create-ignored';
import { OUTPUT, OUTPUT_DIR, outputDir } from '../../store/layout';
import type { PlacedFile } from '../../store/read-run';
import { storedSecrets } from '../../store/secrets/stored-secrets';
import { exitCode } from '../../ui/report/report';
import { splitCommand } from '../user-command/split-command';
import { printResult } from '../json/print';
import { gather } from '../report/gather';
import { asJson } from '../report/json';
import { ADD_THE_LINE, setupFileIn, withPreload } from '../user-command/environment';
import { runInTerminal } from './in-terminal';
import { nextSteps } from './next';
import { summaryOf } from './summary';

const HELP = `Usage: act-timeline run [--json] -- COMMAND

Runs a Jest or Vitest command once with the recorder in it, and ends with a summary: the failures, then each cause once.
It needs no setup line. The traces go to ${OUTPUT_DIR}/, for show and report.

  --json   Print the summary as JSON. The command's own output then goes to standard error

Exit code: the command's, if it failed. Otherwise 0, or 1 if a finding fails a test, or 2 if nothing could be recorded.`;

async function runRecorded(
  words: string[],
  directory: string,
  isJson: boolean,
): Promise<[code: number, isIn: boolean]> {
  const folder = mkdtempSync(join(tmpdir(), 'act-timeline-'));
  try {
    const code = await runInTerminal(words, withPreload({ [RUN]: '1', [OUTPUT]: directory }, folder), isJson);
    return [code, setupFileIn(folder) !== 'not reached'];
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function whyNothing(name: string, isIn: boolean, hasLogs: boolean): string {
  if (hasLogs) return `"${name}" ran no test that loads React, so there was nothing to record.`;
  if (isIn) return `"${name}" ran no test, or its tests failed before the recorder could start.`;
  return `Nothing was recorded, because "${name}" started no Jest or Vitest that act-timeline could get into. ${ADD_THE_LINE}`;
}

/** `act-timeline run`. Resolves to the exit code. */
export async function run(argv: string[]): Promise<number> {
  const [args, words] = splitCommand(argv);
  const options = { json: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const;
  // Without `--`, the command's own options would seem to be ours.
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true, strict: words !== undefined });
  if (values.help) return (console.log(HELP), 0);
  if (!words || positionals.length > 0)
    throw new Error('Put the test command after --, as in: act-timeline run -- npm test');

  const directory = resolve(outputDir());
  const baselines = new Baselines(process.cwd(), namedBaseline());
  createIgnored(directory);
  const since = new Date().toISOString();
  const [code, isIn] = await runRecorded(words, directory, values.json === true);
  const secrets = storedSecrets([directory]);
  let logs: PlacedFile[] = [];
  const report = gather([directory], { baselines, secrets, since, allowTodo: true, onLogs: (all) => (logs = all) });
  if (report.results.length + report.files.length === 0) {
    const summary = secrets.maskText(whyNothing(printable(words.join(' ')), isIn, logs.length > 0));
    console.error(`\nact-timeline run: ${summary}`);
    return values.json ? printResult({ exitCode: code || 2, summary }) : code || 2;
  }
  const ours = exitCode(report, true);
  if (code !== 0 && ours === 0)
    report.notes.push(
      `The command exited with code ${code}, although no recorded test failed. Its own output says why.`,
    );
  const steps = secrets.mask(nextSteps(report, words));
  if (values.json)
    return printResult({ exitCode: code || ours, ...asJson(report), next: steps.map((step) => step.command) });
  const ran = logs.flatMap(({ tests = [] }) => tests.filter(({ status }) => status && status !== 'skipped'));
  console.log(summaryOf(report, steps, ran.length - report.results.length));
  return code || ours;
}
