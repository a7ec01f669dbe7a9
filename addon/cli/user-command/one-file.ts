import { readFileSync } from 'node:fs';

const RUNNER = /(?:^|[\\/])(jest|vitest|react-scripts)(?:\.[cm]?js)?$/;
const SUBCOMMAND = /^(run|watch|dev|test)$/;
/** The word after any other option may be its value, and stays. At worst, more files run. */
const FLAG = /^(-i|--(no-.+|ci|run|silent|verbose|runInBand|runTestsByPath|passWithNoTests|.+=.*))$/;

/** The runner that a package script ends with, if it does. */
function runnerOfScript([manager = '', ...args]: readonly string[]): string | undefined {
  if (!/^(npm|pnpm|yarn)$/.test(manager)) return undefined;
  try {
    const { scripts } = JSON.parse(readFileSync('package.json', 'utf8').trimStart()) as {
      scripts: Record<string, string>;
    };
    return /^(?!.*\bcd ).*\b(jest|vitest|react-scripts)\b[^&|;]*$/.exec(
      scripts[args[args[0] === 'run' ? 1 : 0]!]!,
    )?.[1];
  } catch {
    return undefined;
  }
}

/** A command that runs this one file in place of those that `words` select. One that we cannot read stays as it is. */
export function forOneFile(words: readonly string[], file: string): string[] {
  const at = words.findIndex((word) => RUNNER.test(word));
  const runner = at >= 0 ? RUNNER.exec(words[at]!)![1] : runnerOfScript(words);
  if (!runner || words.some((word) => /^(related|--(findRelatedTests|shard|changed|onlyChanged).*)$/.test(word)))
    return [...words];
  const named = at >= 0 ? at + 1 + Number(SUBCOMMAND.test(words[at + 1] ?? '')) : words[1] === 'run' ? 3 : 2;
  const start = Math.max(named, at >= 0 ? 0 : words.indexOf('--') + 1);
  const [head, args] = [words.slice(0, start), words.slice(start)];
  const isFilter = (arg: string, index: number): boolean =>
    !arg.startsWith('-') && (!args[index - 1]?.startsWith('-') || FLAG.test(args[index - 1]!));
  // Jest reads the word as a regular expression.
  const isPattern = runner !== 'vitest' && !args.includes('--runTestsByPath');
  const filter = isPattern ? file.replace(/[$()*+?[\]^{|}]/g, '\\$&') : file;
  const separator = head[0] === 'npm' && at < 0 && !head.includes('--') ? ['--'] : [];
  return [...head, ...separator, filter, ...args.filter((arg, index) => !isFilter(arg, index))];
}
