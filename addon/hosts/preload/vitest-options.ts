/** A command-line option. Its value follows `=`, or is the next argument if that matches `values`. */
interface Option {
  name: RegExp;
  values: RegExp;
}

const ANY = /^[^-]/;

const WATCH: Option = { name: /^(-w|--(no-)?(watch|run|ui))$/, values: /^(true|false)$/ };

/** These options start watch mode, write into the project, or end a run early. */
const UNWANTED: Option[] = [
  WATCH,
  { name: /^--(no-)?coverage(\.enabled)?$/, values: /^(true|false)$/ },
  { name: /^(-u|--update)$/, values: /^(true|false|all|new|none)$/ },
  { name: /^--(reporters?|outputFile(\..+)?|bail)$/, values: ANY },
];

/** Vitest's other ways to select files, and its ways to select among the tests of a file. */
const FILE_SELECTORS: Option[] = [{ name: /^--(shard|changed)$/, values: ANY }];
const TEST_SELECTORS: Option[] = [{ name: /^(-t|--(testNamePattern|test-name-pattern|project))$/, values: ANY }];

/** The options that take no value. We leave the word after any other option, which at worst runs more files. */
const FLAG = /^--(no-.+|silent|globals|dom|isolate|passWithNoTests|logHeapUsage|allowOnly|fileParallelism|.+=.*)$/;

const ONCE = ['--run', '--coverage.enabled=false', '--reporter=default', '--bail=0'];

function without(options: Option[], args: string[]): string[] {
  const isValue = (at: number): boolean =>
    options.some(({ name, values }) => name.test(args[at - 1] ?? '') && values.test(args[at]!));
  return args.filter((arg, at) => !isValue(at) && !options.some(({ name }) => name.test(arg.split('=')[0]!)));
}

/** Returns the same arguments, except that Vitest ends after one run. */
export function withoutWatch(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const own = without([WATCH], args.slice(0, end));
  if (/^(watch|dev)$/.test(own[0] ?? '')) own[0] = 'run';
  return [...own, '--run', ...args.slice(end)];
}

/** Returns the arguments for a single run of the tests that `args` select, or of those in `files`. */
export function vitestArguments(args: string[], files: string[] | undefined, allTests = false): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const dropped = [...UNWANTED, ...(files ? FILE_SELECTORS : []), ...(allTests ? TEST_SELECTORS : [])];
  const all = without(dropped, args.slice(0, end));
  const hasCommand = /^(run|watch|dev|related)$/.test(all[0] ?? '');
  const command = hasCommand ? [all[0] === 'related' && !files ? 'related' : 'run'] : [];
  const others = all.slice(command.length);
  const isFilter = (arg: string, at: number): boolean =>
    !arg.startsWith('-') && (!others[at - 1]?.startsWith('-') || FLAG.test(others[at - 1]!));
  if (!files) return [...command, ...others, ...ONCE, ...args.slice(end)];
  // A file with a line number selects one test, and Vitest refuses to have that file listed again without one.
  const byLine = allTests ? [] : others.filter((arg, at) => isFilter(arg, at) && /:\d+$/.test(arg));
  const filters = files.flatMap((file) => {
    const own = byLine.filter((arg) => file.endsWith(arg.replace(/^\.\/|:\d+$/g, '')));
    return own.length > 0 ? own : file;
  });
  return [...command, ...others.filter((arg, at) => !isFilter(arg, at)), ...ONCE, ...filters, ...args.slice(end)];
}
