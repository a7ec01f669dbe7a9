import { join } from 'node:path';

/** Vitest has no flag for a setup file, but a reporter sees each project's config before any test starts. */
export default class SetupLine {
  onInit({ projects }) {
    const addon = process.env.FIELD_ADDON;
    for (const { config } of projects) {
      const own = config.setupFiles.filter((file) => !file.includes('storybook-addon-act-timeline'));
      config.setupFiles.splice(0, Infinity, ...(addon ? [join(addon, 'dist/vitest.js')] : []), ...own);
    }
  }
}
