// Changes Jest's options where Jest reads them, so this also works when a program like `react-scripts` starts Jest.
import Module from 'node:module';

export type Options = Record<string, unknown>;

export interface JestConfigs {
  globalConfig: Options;
  /** One for each project. */
  configs: Options[];
}

export interface JestChange {
  /** Changes the options of the command line. */
  options?(options: Options): Options;
  /** Changes what Jest has made of those and of its config files. `from` is the file of `jest-config`. */
  configs?(configs: JestConfigs, from: string): JestConfigs;
}

type Loaded = { exports: { readConfigs(options: Options, ...rest: unknown[]): Promise<JestConfigs> } };
type Compile = (this: Loaded, code: string, path: string, ...rest: unknown[]) => unknown;

export function changeJestConfig({ options = (same) => same, configs = (same) => same }: JestChange): void {
  const prototype = Module.prototype as unknown as { _compile: Compile };
  const compile = prototype._compile;
  prototype._compile = function (code, path, ...rest) {
    const result = compile.call(this, code, path, ...rest);
    if (!/[\\/]jest-config[\\/]build[\\/]index\.js$/.test(path)) return result;
    const { readConfigs } = this.exports;
    this.exports.readConfigs = async (given, ...others) => configs(await readConfigs(options(given), ...others), path);
    return result;
  };
}
