import { printable } from '../../diagnose/format';
import { Candidates } from '../../fix/candidates';
import { Goals } from '../../fix/goals';
import { Proof } from '../../fix/proof';
import { projectLines } from '../../store/project-lines';
import { KnownSecrets } from '../../store/secrets/known-secrets';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import { counted, storyName } from '../../ui/report/wording';
import { readUrl } from '../flags';
import { interruptible } from '../interruptible';
import { commandRuns } from './command-runs';
import { printResult } from '../json/print';
import { failuresIn, findingsIn } from './json';
import { describeRejection, leftOver } from './left-over';
import { diffWithoutSecrets } from './masked-diff';
import { HELP, readOptions, type FixOptions } from './options';
import { projectChecks } from './project-checks';
import { ProjectFiles } from './project-files';
import { ProofRunner } from './proof-runner';
import { racesThatOccur } from './races';
import { describeRevealed, diffOf } from './revealed';
import { storybookRuns } from './storybook-runs';
import { describeEdits, describeLibraries } from './summary';
import type { TestRuns } from './test-runs';

/** Standard output has the diff or the JSON alone. */
const say = (text: string): void => void process.stderr.write(`${text}\n`);

async function repair(runs: TestRuns, options: FixOptions): Promise<number> {
  const { write, rules, isWantedFile = () => true } = options;
  const project = process.cwd();
  const files = new ProjectFiles(project);
  say(`Running the ${runs.runsSingly ? 'stories' : 'tests'} without edits`);
  const plain = await runs.plain();
  const tests = [...plain.traces.values()];
  const isInFiles = (trace: Trace): boolean => isWantedFile(runs.fileOf(trace)!);
  if (!tests.some(isInFiles)) throw new Error('--file matches none of the files that ran.');
  const isWanted = (trace: Trace, finding?: Finding): boolean =>
    trace.policy?.test !== 'off' && isInFiles(trace) && (!rules || rules.includes(finding?.rule ?? ''));

  const checks = projectChecks(project, files);
  const runner = new ProofRunner(runs, plain, files, checks, say);
  const planner = new Goals(new Candidates(files, { traces: tests, settled: options.settled }), isWanted);
  const races = await racesThatOccur(runs, runner, plain.traces);
  const goals = tests.flatMap((test) => {
    const own = races.filter(({ storyId }) => storyId === test.story.id);
    const failures = own.length > 0 ? own.flatMap((race) => planner.forRace(test, race)) : planner.forFailure(test);
    return [...failures, ...planner.forFindings(test, test)];
  });
  const proof = new Proof(goals, planner, new Set(plain.traces.keys()), runner);
  await proof.run();

  const secrets = new KnownSecrets();
  const linesOf = projectLines(project);
  for (const trace of runner.before.values()) secrets.learn(trace, linesOf);
  const revealed = describeRevealed(proof.goals, secrets);
  for (const paragraph of revealed) say(secrets.maskText(paragraph));
  const { edits } = proof;
  const texts = [...(await checks.textsOf(edits))];
  const diffs = texts.map(([file, text]) => diffWithoutSecrets(file.name, file.text, text, secrets));
  const diff = diffs.map((one) => one.diff).join('');
  if (!options.json) process.stdout.write(diff);
  const unwritten = write
    ? files.writeAll(
        texts,
        edits.map((edit) => edit.repair()!.files),
      )
    : texts.map(([file]) => file);
  for (const rejection of options.rejected ? proof.rejections : [])
    say(secrets.maskText(describeRejection(rejection, diffOf(rejection, secrets))));
  const left = leftOver(proof, planner, plain, races, unwritten.length === 0);
  for (const paragraph of left.paragraphs) say(secrets.maskText(paragraph));
  const notes = [
    ...describeLibraries(tests.filter(isInFiles)),
    ...[...proof.flaky].map(
      (id) =>
        `${storyName(runner.before.get(id)!.story)} is flaky: it passed at first, and then failed without any edit.`,
    ),
    ...[...checks.failures].map(([name, reason]) => `${name} could not check the edits: ${reason}`),
    ...[...files.skipped].map(([name, reason]) => `Skipped ${name}: ${reason}.`),
    ...(write ? unwritten : []).map(
      ({ name }) => `${name} was not written, because it or another file of the same edit changed while the tests ran.`,
    ),
  ];
  for (const note of notes) say(secrets.maskText(printable(note)));
  const howToApply = diffs.some(({ isMasked }) => isMasked)
    ? 'Apply the edits with --write. A secret is masked in the diff, so git apply would reject it.'
    : 'Apply the edits with --write, or with git apply.';
  const repaired = `${counted(left.repaired, 'problem')} ${unwritten.length > 0 ? 'can be repaired' : 'repaired'}`;
  const summary = [
    revealed.length > 0 && `${counted(revealed.length, 'test')} may be hiding a bug.`,
    `${repaired} in ${counted(texts.length, 'file')}, ${left.left} left.`,
    edits.length > 0 && describeEdits(edits),
    left.left > left.causes.length &&
      left.causes.length > 0 &&
      `What is left has ${counted(left.causes.length, 'cause')}.`,
    left.warnings > 0 && `No edit of a test can remove ${counted(left.warnings, 'other warning')}.`,
    left.left > 0 &&
      proof.rejections.length > 0 &&
      !options.rejected &&
      'To see the edits that were dropped, add --rejected.',
    !write && texts.length > 0 && `No file has changed yet. ${howToApply}`,
    unwritten.length < texts.length && 'Run the tests again, so that the next report shows the repairs.',
    left.hasFailure || plain.problems.length > 0 ? 'The run does not pass, for the reasons above.' : false,
  ];
  say(summary.filter(Boolean).join(' '));
  const exitCode = left.left + unwritten.length > 0 || left.hasFailure ? 1 : left.isPartial ? 2 : 0;
  if (!options.json) return exitCode;
  const written = texts.filter(([file]) => !unwritten.includes(file));
  const rest = secrets.mask({
    failures: failuresIn(left, proof.goals, plain, secrets),
    findings: findingsIn(
      left,
      written.map(([file, text]) => [file.name, file.text, text]),
      secrets,
    ),
    notes: [...left.notes, ...notes],
  });
  return printResult({
    ...{ exitCode, summary: summary.filter(Boolean).join(' '), ...rest },
    ...{
      repaired: left.repaired,
      written: written.map(([{ name }]) => name),
      diff: unwritten.length > 0 ? diff : undefined,
    },
  });
}

/** `act-timeline fix`. Resolves to the exit code. */
export function fix(argv: string[]): Promise<number> | number {
  const options = readOptions(argv);
  if (options.help) {
    console.log(HELP);
    return 0;
  }
  return interruptible('fix', async (signal) => {
    const runs = options.command
      ? commandRuns(options.command, signal, say)
      : await storybookRuns(readUrl(options.url), options.stories ?? [], signal);
    return repair(runs, options).finally(runs.close);
  });
}
