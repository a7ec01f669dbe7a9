import Module from 'node:module';

type Options = Record<string, unknown>;
type ReadConfigs = (argv: Options, ...rest: unknown[]) => Promise<{ globalConfig: Options }>;
type Loaded = { exports: { readConfigs: ReadConfigs } };
type Compile = (this: Loaded, code: string, path: string, ...rest: unknown[]) => unknown;

const ONCE = { watch: false, watchAll: false, updateSnapshot: false, forceExit: true };

/** Every test must run, and nothing may be written into the project. */
const CONFIG = {
  ...{ bail: 0, collectCoverage: false, notify: false, json: false },
  ...{ outputFile: undefined, testResultsProcessor: undefined, coverageThreshold: undefined },
};

/** Jest's other ways to select files, and its ways to select among the tests of a file. */
const FILE_SELECTORS = [
  ...['testPathPattern', 'testPathPatterns', 'runTestsByPath', 'findRelatedTests', 'shard'],
  ...['onlyChanged', 'onlyFailures', 'changedSince', 'lastCommit'],
];
const TEST_SELECTORS = ['testNamePattern', 'selectProjects', 'ignoreProjects'];

function selecting(argv: Options, files: string[] | undefined, allTests = false): Options {
  if (!files) return argv;
  const dropped = [...FILE_SELECTORS, ...(allTests ? TEST_SELECTORS : [])];
  const others = Object.entries(argv).filter(([name]) => !dropped.includes(name));
  return { ...Object.fromEntries(others), _: files, runTestsByPath: true };
}

/** Changes Jest's options where Jest reads them, so this also works when a program like `react-scripts` starts Jest. */
export function runJestOnce(files: string[] | undefined, allTests?: boolean): void {
  const prototype = Module.prototype as unknown as { _compile: Compile };
  const compile = prototype._compile;
  prototype._compile = function (code, path, ...rest) {
    const result = compile.call(this, code, path, ...rest);
    if (!/[\\/]jest-config[\\/]build[\\/]index\.js$/.test(path)) return result;
    const { readConfigs } = this.exports;
    this.exports.readConfigs = async (argv, ...others) => {
      const read = await readConfigs(
        { ...selecting(argv, files, allTests), ...ONCE, reporters: ['default'] },
        ...others,
      );
      return { ...read, globalConfig: Object.freeze({ ...read.globalConfig, ...CONFIG }) };
    };
    return result;
  };
}
