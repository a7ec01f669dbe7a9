module.exports = module.require('../../../harness/jest.config.cjs');
