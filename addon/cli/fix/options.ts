import { relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { closest } from 'fastest-levenshtein';
import picomatch from 'picomatch';
import { RULE_IDS } from '../../diagnose/rules';
import { slashed } from '../../store/folders';
import { OUTPUT_DIR } from '../../store/layout';
import { splitCommand } from '../user-command/split-command';

export const HELP = `Usage: act-timeline fix [options] -- COMMAND
       act-timeline fix [options] --url URL [--stories GLOB]

Edits the tests that a Jest or Vitest command selects, or the play functions of a Storybook, so that their findings and
the races in ${OUTPUT_DIR}/hunt.json go away. Runs the tests with each edit, and prints the
edits that worked as a diff.

  --write          Apply the edits. Without it no file changes
  --rule RULE      Only repair findings of this rule; may be repeated
  --file GLOB      Only repair the tests in these files or folders; may be repeated
  --settled        Allow edits that add this package's settled()
  --rejected       Also print each edit that was dropped, with the error that it gave
  --json           Print the diff and what is left as JSON
  --url URL        A running storybook dev, on Vite
  --stories GLOB   Only stories whose id matches; may be repeated

Exit codes: 0 nothing is left to fix; 1 a finding or a failure remains, or an edit has not been applied;
2 not everything ran.`;

export interface FixOptions {
  command?: string[];
  url?: string;
  stories?: string[];
  help?: boolean;
  write?: boolean;
  settled?: boolean;
  rejected?: boolean;
  json?: boolean;
  rules?: string[];
  /** Absent without `--file`. */
  isWantedFile?: (file: string) => boolean;
}

export function readOptions(argv: string[]): FixOptions {
  const [args, command] = splitCommand(argv);
  const [flag, list] = [{ type: 'boolean' }, { type: 'string', multiple: true }] as const;
  const { values } = parseArgs({
    args,
    options: {
      ...{ write: flag, settled: flag, rejected: flag, json: flag, help: { ...flag, short: 'h' } },
      ...{ rule: list, file: list, stories: list, url: { type: 'string' } },
    } as const,
  });
  if (command && (values.url ?? values.stories))
    throw new Error('--url and --stories are for stories. A test command selects its own tests.');
  const unknown = values.rule?.find((rule) => !RULE_IDS.some((id) => id === rule));
  if (unknown !== undefined)
    throw new Error(`There is no rule "${unknown}". Did you mean ${closest(unknown, RULE_IDS)}?`);
  const paths = values.file?.map((glob) => slashed(relative('.', resolve(glob))) || '**');
  const isWantedFile =
    paths &&
    ((file: string) => paths.some((path) => `${file}/`.startsWith(`${path}/`) || picomatch(path, { dot: true })(file)));
  return { ...values, command, rules: values.rule, isWantedFile };
}
