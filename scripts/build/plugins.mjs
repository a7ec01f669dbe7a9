import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build } from 'esbuild';

/** `import css from './x.css?inline'` gives the text, as it does in Vite. */
export const inlineCss = {
  name: 'inline-css',
  setup(plugin) {
    plugin.onResolve({ filter: /\.css\?inline$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\?inline$/, '')),
      suffix: '?inline',
    }));
    plugin.onLoad({ filter: /\.css$/ }, async ({ path, suffix }) => {
      if (suffix !== '?inline') return undefined;
      const { outputFiles } = await build({ entryPoints: [path], bundle: true, minify: true, write: false });
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};

/** Turns `#storybook/x` into the name under which one line of Storybook offers that module. */
export const storybookModules = (prefix) => ({
  name: 'storybook-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^#storybook\// }, ({ path }) => ({
      path: path.replace('#storybook/', prefix),
      external: true,
    }));
  },
});

const JSX_RUNTIME = `
import { createElement, Fragment } from 'react';
export { Fragment };
export const jsx = (type, props, key) => createElement(type, key === undefined ? props : { ...props, key });
export const jsxs = (type, { children, ...props }, key) =>
  createElement(type, key === undefined ? props : { ...props, key }, ...children);
`;

/** The manager shares its `react` but not its JSX runtime, and elements of the project's React would not fit it. */
export const classicJsx = {
  name: 'classic-jsx',
  setup(plugin) {
    plugin.onResolve({ filter: /^react\/jsx-runtime$/ }, () => ({ path: 'jsx-runtime', namespace: 'classic-jsx' }));
    plugin.onLoad({ filter: /.*/, namespace: 'classic-jsx' }, () => ({ contents: JSX_RUNTIME }));
  },
};

/** Gives a bundle Node's functions as they are when it loads, so that a test's spies neither count nor stub its calls. */
export const unspiedModules = {
  name: 'unspied-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:(fs|path|crypto|os)$/ }, ({ path, namespace }) =>
      namespace === 'unspied' ? { path, external: true } : { path, namespace: 'unspied' },
    );
    // Named exports, so that only those in use are read as each test file loads the bundle.
    plugin.onLoad({ filter: /.*/, namespace: 'unspied' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => name !== 'default');
      const lines = names.map((name) => `export const ${name} = /* @__PURE__ */ take('${name}');`);
      return { contents: [`const take = (name) => require('${path}')[name];`, ...lines].join('\n') };
    });
  },
};

/** rrweb-snapshot reads PostCSS's members as it loads and drops them, which keeps all of PostCSS in every bundle. */
export const leanSnapshotLibrary = {
  name: 'lean-snapshot-library',
  setup(plugin) {
    plugin.onLoad({ filter: /rrweb-snapshot\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8'))
        .replace(/^(?:var \w+ = )?import_postcss\.default(?:\.\w+)?;$/gm, '')
        .replace(/(?<=var import_postcss = .*__toESM\()/, '/* @__PURE__ */ '),
    }));
  },
};
