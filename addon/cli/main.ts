import { closest } from 'fastest-levenshtein';
import { printable } from '../diagnose/format';
import { KnownSecrets } from '../store/secrets/known-secrets';
import { version } from '../../package.json';
import { baseline } from './baseline/command';
import { failures } from './failures/command';
import { fix } from './fix/command';
import { hunt } from './hunt/command';
import { printResult } from './json/print';
import { report } from './report/command';
import { inert } from './report/terminal';
import { run } from './run/command';
import { show } from './show/command';

const COMMANDS: Record<string, (argv: string[]) => number | Promise<number>> = {
  run,
  report,
  show,
  baseline,
  hunt,
  fix,
  failures,
};

const HELP = `Usage: act-timeline <command> [options]

  run        Run a Jest or Vitest command with the recorder, and print a summary
  report     Merge traces into one HTML file, and print a summary
  show       Print one story's or test's run: its findings, steps and updates
  baseline   Accept today's findings, so that only new ones fail
  hunt       Run stories or tests under other timings to find races
  fix        Repair tests and play functions, and prove each repair
  failures   Find the loading and error states that the application lacks

act-timeline <command> --help lists a command's options.
Exit codes: 0 clean, 1 something found, 2 could not run.`;

async function main([name, ...argv]: string[]): Promise<number> {
  if (name === undefined) {
    console.error(HELP);
    return 2;
  }
  if (['--help', '-h', 'help', '--version', '-v'].includes(name)) {
    console.log(name.includes('v') ? version : HELP);
    return 0;
  }
  const names = Object.keys(COMMANDS);
  if (!names.includes(name)) throw new Error(`There is no command '${name}'. Did you mean '${closest(name, names)}'?`);
  return COMMANDS[name]!(argv);
}

// `act-timeline report | head` closes the pipe, which is no reason to lose the exit code.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

function refuse(error: NodeJS.ErrnoException, [name, ...argv]: string[]): number {
  const isMisused = error.code?.startsWith?.('ERR_PARSE_ARGS');
  const message = new KnownSecrets().maskText(
    isMisused ? `${error.message.split(/\.\s/, 1)[0]}. See act-timeline ${name} --help.` : error.message,
  );
  // These commands quote a test command's output, which has several lines.
  const runsTests = /^(run|fix|hunt|failures)$/.test(name!);
  const text = runsTests ? message.split('\n').map(printable).map(inert).join('\n') : printable(message);
  console.error(`act-timeline${runsTests ? ` ${name}` : ''}: ${text}`);
  const wantsJson = (runsTests || name === 'report') && argv.slice(0, [...argv, '--'].indexOf('--')).includes('--json');
  return wantsJson ? printResult({ exitCode: 2, summary: message }) : 2;
}

const words = process.argv.slice(2);
process.exitCode = await main(words).catch((error: NodeJS.ErrnoException) => refuse(error, words));
