import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { OWN_PACKAGE } from '../../../record/locate/sources';

interface Config {
  root?: string;
  optimizeDeps?: { exclude?: string[] };
}

const ENTRIES = ['', '/preview', '/test', '/blocks'].map((entry) => OWN_PACKAGE + entry);

/** Vite pre-bundles installed packages, but serves a linked package as it is. */
function isInstalled(name: string, root: string): boolean {
  try {
    return createRequire(join(root, 'package.json')).resolve(name).includes('node_modules');
  } catch {
    return false;
  }
}

/**
 * A Vite plugin that pre-bundles the addon's entry points and the test module. Otherwise Vite would reload every page
 * on finding one of them later: in a docs page, in Storybook's own code, or in an import that `fix` added to a story.
 */
export const earlyDependencies = (testModule: string): object => ({
  name: 'act-timeline:early-dependencies',
  enforce: 'post',
  config({ root = '.', optimizeDeps }: Config): object {
    const isWanted = (name: string): boolean =>
      isInstalled(name, resolve(root)) && !optimizeDeps?.exclude?.some((other) => `${name}/`.startsWith(`${other}/`));
    return { optimizeDeps: { include: [...ENTRIES, testModule].filter(isWanted) } };
  },
});
