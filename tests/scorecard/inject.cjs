// Node loads this into each process of the suite's command. It adds the setup line and asks for the runner's JSON, so
// that no config has to be edited.
const Module = require('node:module');
const { join } = require('node:path');

const { FIELD_ADDON: addon, FIELD_JSON: folder } = process.env;
const outputFile = folder && join(folder, `${process.pid}.json`);

const compile = Module.prototype._compile;
Module.prototype._compile = function (code, path, ...rest) {
  const result = compile.call(this, code, path, ...rest);
  if (!/[\\/]jest-config[\\/]build[\\/]index\.js$/.test(path)) return result;
  const { readConfigs } = this.exports;
  this.exports.readConfigs = async (argv, ...others) => {
    const once = { watch: false, watchAll: false, forceExit: true, ...(outputFile && { json: true, outputFile }) };
    const read = await readConfigs({ ...argv, ...once }, ...others);
    const withSetup = (config) => {
      const own = config.setupFilesAfterEnv.filter((file) => !file.includes('storybook-addon-act-timeline'));
      return { ...config, setupFilesAfterEnv: [...(addon ? [join(addon, 'dist/jest.cjs')] : []), ...own] };
    };
    return { ...read, configs: read.configs.map(withSetup), globalConfig: { ...read.globalConfig, bail: 0 } };
  };
  return result;
};

// Not at once, since the preload of `fix` takes the reporters off the command.
if (/(?:^|[\\/])vitest(?:\.mjs)?$/.test(process.argv[1] ?? '')) {
  process.nextTick(() => {
    const json = outputFile ? ['--reporter=default', '--reporter=json', `--outputFile.json=${outputFile}`] : [];
    const once = process.argv.includes('--run') ? [] : ['--run'];
    process.argv.push(...once, `--reporter=${process.env.FIELD_REPORTER}`, ...json);
  });
}
