// As preset.js. There is no manager.js beside them, since the preset chooses the manager's entry.
export * from './dist/preview.js';
