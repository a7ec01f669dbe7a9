module.exports = module.require('../tests/harness/jest.config.cjs');
