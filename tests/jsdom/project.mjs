// A user's project with the lessons and the cases in it, and its test command.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const COPIED = ['components', 'stories/tests', 'stories/pitfalls/faulty', 'stories/UserSwitcher.tsx'];

const SWC = ['@swc/jest', { jsc: { target: 'es2022', transform: { react: { runtime: 'automatic' } } } }];

function jestConfig({ setup, transform = SWC, esm, config }) {
  return `export default ${JSON.stringify({
    testEnvironment: './cases/environment.cjs',
    setupFilesAfterEnv: setup,
    // Some of MSW's dependencies are ES modules only.
    transform: { '\\.tsx?$': transform, '(rettime|until-async|@open-draft|headers-polyfill).*\\.m?js$': SWC },
    transformIgnorePatterns: [],
    extensionsToTreatAsEsm: esm ? ['.ts', '.tsx'] : [],
    testTimeout: 30_000,
    ...config,
  })};`;
}

function vitestConfig({ setup, environment = 'jsdom', config }) {
  const test = { environment, globals: true, setupFiles: setup, testTimeout: 30_000, ...config };
  return `export default ${JSON.stringify({ test })};`;
}

export class Project {
  /** `folder` has `node_modules`. `options` are `runner`, and what its config takes. */
  constructor(folder, options) {
    Object.assign(this, {
      folder,
      options,
      runner: options.runner,
      entry: `storybook-addon-act-timeline/${options.runner}`,
    });
    for (const path of COPIED) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
    cpSync(join(ROOT, 'tests/jsdom/cases'), join(folder, 'cases'), { recursive: true });
    this.write(
      'tsconfig.json',
      JSON.stringify({
        compilerOptions: { jsx: 'react-jsx', target: 'es2022', esModuleInterop: true, isolatedModules: true },
      }),
    );
    const [name, from] = this.runner === 'jest' ? ['jest', '@jest/globals'] : ['vi', 'vitest'];
    this.write('api.ts', `import { ${name} } from '${from}';\nglobalThis.runnerApi = ${name};\n`);
    if (!existsSync(join(folder, 'package.json'))) this.write('package.json', '{}');
  }

  path = (file) => join(this.folder, file);
  read = (file) => readFileSync(this.path(file), 'utf8');
  remove = (file) => rmSync(this.path(file), { recursive: true, force: true });

  write(file, text) {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), text);
  }

  /** The environment of a user's terminal, which has nothing of the test run that this is. */
  env(added) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|JEST|NODE_ENV$|TEST$)/.test(name));
    const flags = this.options.esm ? { NODE_OPTIONS: '--experimental-vm-modules' } : {};
    return { ...Object.fromEntries(inherited), NO_COLOR: '1', ...flags, ...added };
  }

  node(args, env, folder = '.') {
    const options = { cwd: this.path(folder), env: this.env(env), maxBuffer: 2 ** 26 };
    return new Promise((resolve) => {
      const child = execFile(this.options.node ?? process.execPath, args, options, (_error, stdout, stderr) =>
        resolve({ code: child.exitCode, stdout, output: stripVTControlCharacters(stdout + stderr) }),
      );
    });
  }

  /** Writes the config, and gives the arguments of Node that run the tests. */
  command({ first = [this.entry], config } = {}) {
    const setup = [...first, './api.ts', './cases/oracle.cjs'];
    const isJest = this.runner === 'jest';
    const options = { ...this.options, setup, config: { ...this.options.config, ...config } };
    this.write(`${this.runner}.config.mjs`, (isJest ? jestConfig : vitestConfig)(options));
    return isJest ? ['node_modules/jest/bin/jest.js'] : ['node_modules/vitest/vitest.mjs', 'run'];
  }

  /** Runs the tests. `results` has the status of each by its name, and `warnings` its name for each of React's. */
  async test(args, { env, ...options } = {}) {
    this.write('warnings.log', '');
    this.remove('results.json');
    const json = this.runner === 'jest' ? ['--json'] : ['--reporter=default', '--reporter=json'];
    const outcome = await this.node([...this.command(options), ...args, ...json, '--outputFile=results.json'], env);
    if (!existsSync(this.path('results.json'))) throw new Error(outcome.output);
    const tests = JSON.parse(this.read('results.json')).testResults.flatMap((file) => file.assertionResults);
    const results = Object.fromEntries(tests.map(({ fullName, status }) => [fullName.trim(), status]));
    return { ...outcome, results, warnings: this.read('warnings.log').split('\n').filter(Boolean).sort() };
  }

  /** The last argument may be an object with `env`, and the `folder` to run in. */
  cli(...args) {
    const { env, folder } = typeof args.at(-1) === 'object' ? args.pop() : {};
    return this.node([this.path('node_modules/storybook-addon-act-timeline/dist/cli.js'), ...args], env, folder);
  }

  /** What follows a command's own flags to have it run the tests. */
  afterFlags = (...args) => ['--', this.options.node ?? process.execPath, ...this.command(), ...args];

  traces(directory = 'act-timeline') {
    const folder = `${directory}/traces`;
    const names = existsSync(this.path(folder)) ? readdirSync(this.path(folder)) : [];
    return names.map((name) => JSON.parse(this.read(`${folder}/${name}`)));
  }
}
