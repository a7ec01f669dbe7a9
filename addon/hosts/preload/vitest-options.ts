/** A command-line option. Its value follows `=`, or is the next argument if that matches `values`. */
interface Option {
  name: RegExp;
  values: RegExp;
}

const ANY = /^[^-]/;

/** These options start watch mode, write into the project, or end a run early. */
const UNWANTED: Option[] = [
  { name: /^(-w|--(no-)?(watch|run|ui|coverage(\.enabled)?))$/, values: /^(true|false)$/ },
  { name: /^(-u|--update)$/, values: /^(true|false|all|new|none)$/ },
  { name: /^--(reporters?|outputFile(\..+)?|bail)$/, values: ANY },
];

/** Vitest's other ways to select tests. */
const SELECTORS: Option[] = [
  { name: /^(-t|--(testNamePattern|test-name-pattern|shard|changed|project))$/, values: ANY },
];

const ONCE = ['--run', '--coverage.enabled=false', '--reporter=default', '--bail=0'];

function without(options: Option[], args: string[]): string[] {
  const isValue = (at: number): boolean =>
    options.some(({ name, values }) => name.test(args[at - 1] ?? '') && values.test(args[at]!));
  return args.filter((arg, at) => !isValue(at) && !options.some(({ name }) => name.test(arg.split('=')[0]!)));
}

/** Returns the arguments for a single run of the tests that `args` select, and of all tests in `files`. */
export function vitestArguments(args: string[], files: string[] | undefined): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const [first, ...others] = without([...UNWANTED, ...(files ? SELECTORS : [])], args.slice(0, end));
  const command = first === undefined ? [] : /^(watch|dev)$/.test(first) ? ['run'] : [first];
  // A file with a line number selects one test.
  const kept = [...command, ...others].map((arg) => (files ? arg.replace(/(?<=\.[cm]?[jt]sx?):\d+$/, '') : arg));
  return [...kept, ...ONCE, ...(files ?? []), ...args.slice(end)];
}
