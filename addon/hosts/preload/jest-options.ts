import type { JestChange, Options } from './jest-config';

export const WITHOUT_WATCH = { watch: false, watchAll: false };
const ONCE = { ...WITHOUT_WATCH, updateSnapshot: false, forceExit: true, reporters: ['default'] };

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

/** Makes Jest run the selected tests once, or those in `files`. */
export const jestOnce = (files: string[] | undefined, allTests?: boolean): JestChange => ({
  options: (options) => ({ ...selecting(options, files, allTests), ...ONCE }),
  configs: (read) => ({ ...read, globalConfig: Object.freeze({ ...read.globalConfig, ...CONFIG }) }),
});
