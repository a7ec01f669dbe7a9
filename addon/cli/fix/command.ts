import { parseArgs } from 'node:util';
import { printable } from '../../diagnose/format';
import { applyRepairs, type Repair } from '../../fix/edits';
import { Proof } from '../../fix/proof';
import type { SourceFile } from '../../fix/source-file';
import { newFailure } from '../../hunt/failure';
import type { Trace } from '../../trace/trace';
import { readHunts, type HuntFile } from '../../store/hunt-file';
import { readUrl, splitCommand } from '../hunt/options';
import { interruptible } from '../interruptible';
import { projectLines } from '../../store/project-lines';
import { counted } from '../../ui/report/wording';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import { OUTPUT_DIR, outputDir } from '../../store/layout';
import { commandRuns } from './command-runs';
import { goalsOf } from './goals';
import { leftOver } from './left-over';
import { diffWithoutSecrets } from './masked-diff';
import { projectFormat } from './prettier';
import { ProjectFiles } from './project-files';
import { dropUnprovable, filesReached, filesToRun } from './reach';
import { storybookRuns } from './storybook-runs';
import type { TestRuns } from './test-runs';

const HELP = `Usage: act-timeline fix [--write] -- COMMAND
       act-timeline fix [--write] --url URL [--stories GLOB]

Edits the tests that a Jest or Vitest command selects, or the play functions of a Storybook, so that their findings and
the races in ${OUTPUT_DIR}/hunt.json go away. Runs the tests with each edit, and prints the
edits that worked as a diff.

  --write          Apply the edits. Without it no file changes
  --url URL        A running storybook dev, on Vite
  --stories GLOB   Only stories whose id matches; may be repeated

Exit codes: 0 nothing is left to fix; 1 a finding or a failure remains, or an edit has not been applied;
2 not everything ran.`;

/** Standard output has the diff alone. */
const say = (text: string): void => void process.stderr.write(`${text}\n`);

/**
 * The races of an earlier hunt that still fail. Each is run again, so that its line numbers match the current source.
 */
async function racesThatOccur(runs: TestRuns, before: Map<string, Trace>): Promise<HuntFile['races']> {
  const races = readHunts([outputDir()]).races.filter(({ storyId }) => before.get(storyId)?.status === 'passed');
  if (races.length === 0) return [];
  const schedules = Object.fromEntries(races.map(({ storyId, schedule }) => [storyId, schedule]));
  const titles = new Set(races.map(({ storyId }) => before.get(storyId)!.story.title));
  const after = await runs.edited(new Map(), schedules, ({ story }) => titles.has(story.title));
  return races.flatMap((race) => {
    const [passing, failing] = [before.get(race.storyId)!, after.get(race.storyId)];
    return failing && newFailure(failing, passing) ? { ...race, passing, failing } : [];
  });
}

function purposeOf(repairs: Repair[], schedules: Record<string, string>): string {
  if (repairs.length === 0) return 'checking whether the tests that failed pass without the edits';
  const timing = Object.keys(schedules).length > 0 ? 'even when delays are added' : 'at normal speed';
  return `checking that the tests pass with ${counted(repairs.length, 'edit')}, ${timing}`;
}

async function repair(runs: TestRuns, write: boolean): Promise<number> {
  const files = new ProjectFiles(process.cwd());
  const format = projectFormat(process.cwd());
  async function textsOf(repairs: Repair[]): Promise<[SourceFile, string][]> {
    const texts = [...applyRepairs(repairs)].sort(([a], [b]) => a.name.localeCompare(b.name));
    return Promise.all(
      texts.map(async ([file, text]) => [file, await format(files.pathOf(file.name), file.text, text)]),
    );
  }

  const plain = await runs.plain();
  const selected = plain.traces;
  const races = await racesThatOccur(runs, selected);
  const goals = goalsOf(selected.values(), races, files.open);
  const reach = (repair: Repair): string[] => filesReached(repair, files);
  const wider = await runs.addFiles(filesToRun(goals, files));
  const before = new Map([...wider, ...selected]);
  dropUnprovable(goals, before.values(), runs.hasRun, files);
  let round = 0;
  async function runWith(repairs: Repair[], schedules: Record<string, string>): Promise<Map<string, Trace>> {
    say(`Run ${++round}: ${purposeOf(repairs, schedules)}`);
    const texts = (await textsOf(repairs)).map(([{ name }, text]) => [files.pathOf(name), text] as const);
    const titles = new Set(goals.filter((goal) => goal.repair).map(({ trace }) => trace.story.title));
    const near = new Set<string | undefined>(repairs.flatMap(reach));
    return runs.edited(new Map(texts), schedules, ({ story }, file) => titles.has(story.title) || near.has(file));
  }
  await new Proof(goals, before, runWith, (repair, { story }) => reach(repair).includes(story.title)).run();

  const secrets = new KnownSecrets();
  const linesOf = projectLines(process.cwd());
  for (const trace of before.values()) secrets.learn(trace, linesOf);
  const kept = [...new Set(goals.flatMap((goal) => goal.repair ?? []))];
  const texts = await textsOf(kept);
  const diffs = texts.map(([file, text]) => diffWithoutSecrets(file.name, file.text, text, secrets));
  for (const { diff } of diffs) process.stdout.write(diff);
  const unwritten = write
    ? files.writeAll(
        texts,
        kept.map((one) => one.files),
      )
    : texts.map(([file]) => file);
  const left = leftOver(goals, plain, races);
  for (const paragraph of left.paragraphs) say(secrets.maskText(paragraph));
  for (const [name, reason] of files.skipped) say(printable(`Skipped ${name}: ${reason}.`));
  for (const { name } of write ? unwritten : [])
    say(printable(`${name} was not written, because it or another file of the same edit changed while the tests ran.`));
  const howToApply = diffs.some(({ isMasked }) => isMasked)
    ? 'Apply the edits with --write. A secret is masked in the diff, so git apply would reject it.'
    : 'Apply the edits with --write, or with git apply.';
  const repaired = `${counted(goals.length - left.goals.length, 'problem')} ${unwritten.length > 0 ? 'can be repaired' : 'repaired'}`;
  const summary = [
    `${repaired} in ${counted(texts.length, 'file')}, ${left.goals.length} left.`,
    !write && texts.length > 0 && `No file has changed yet. ${howToApply}`,
    unwritten.length < texts.length && 'Run the tests again, so that the next report shows the repairs.',
    (left.hasFailure || plain.problems.length > 0) && 'The run does not pass, for the reasons above.',
  ];
  say(summary.filter(Boolean).join(' '));
  return left.goals.length + unwritten.length > 0 || left.hasFailure ? 1 : left.isPartial ? 2 : 0;
}

/** `act-timeline fix`. Resolves to the exit code. */
export function fix(argv: string[]): Promise<number> | number {
  const [args, command] = splitCommand(argv);
  const { values } = parseArgs({
    args,
    options: {
      write: { type: 'boolean' },
      url: { type: 'string' },
      stories: { type: 'string', multiple: true },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (command && (values.url ?? values.stories))
    throw new Error('--url and --stories are for stories. A test command selects its own tests.');
  return interruptible('fix', async (signal) => {
    const runs = command
      ? commandRuns(command, signal, say)
      : await storybookRuns(readUrl(values.url), values.stories ?? [], signal);
    return repair(runs, values.write ?? false).finally(runs.close);
  });
}
