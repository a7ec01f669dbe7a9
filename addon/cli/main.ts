import { closest } from 'fastest-levenshtein';
import { printable } from '../diagnose/format';
import { version } from '../../package.json';
import { baseline } from './baseline/command';
import { fix } from './fix/command';
import { hunt } from './hunt/command';
import { report } from './report/command';
import { show } from './show/command';

const COMMANDS: Record<string, (argv: string[]) => number | Promise<number>> = { report, show, baseline, hunt, fix };

const HELP = `Usage: act-timeline <command> [options]

  report     Merge traces into one HTML file, and print a summary
  show       Print one story's or test's run: its findings, steps and updates
  baseline   Accept today's findings, so that only new ones fail
  hunt       Run stories or tests under other timings to find races
  fix        Repair tests and play functions, and prove each repair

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

process.exitCode = await main(process.argv.slice(2)).catch((error: NodeJS.ErrnoException) => {
  const misused = error.code?.startsWith?.('ERR_PARSE_ARGS');
  const message = misused
    ? `${error.message.split(/\.\s/, 1)[0]}. See act-timeline ${process.argv[2]} --help.`
    : error.message;
  console.error(`act-timeline: ${printable(message)}`);
  return 2;
});
