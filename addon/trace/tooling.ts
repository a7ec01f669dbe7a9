// Recognises what belongs to Storybook, a bundler or a test runner, and not to the application.

const PATH =
  /^\/(@(vite|fs|id|react-refresh)|node_modules\/|sb-|__(webpack|vite)|storybook-server-channel|(index|stories|project)\.json$)|\.hot-update\./;
const SOCKET = /storybook-server-channel|__webpack_hmr|__vitest/;
const PACKAGE =
  /^(?:storybook|msw|vite|vitest|axe-core|@(?:storybook|testing-library|mswjs|vitest)\/.*|msw-storybook-addon)$/;

/** `path` begins at the folder from which Storybook is served. */
export const isToolingPath = (path: string): boolean => PATH.test(path);

export const isToolingSocket = (url: string, protocol = ''): boolean =>
  protocol.startsWith('vite-') || SOCKET.test(url);

export const isToolingPackage = (name: string | undefined): boolean => PACKAGE.test(name ?? '');

/** With Webpack, Storybook serves its runtime separately from the bundles, and without a source map. */
export const isStorybookRuntime = (url: string): boolean => url.includes('/sb-preview/');

/** Vitest's own client, which it serves already bundled. */
export const isVitestClient = (url: string): boolean => /\/__vitest(?:_browser)?__\//.test(url);

/** Whether a builder generated this script, as opposed to serving one of the project's files unchanged. */
export const isBuiltScript = (url: string): boolean => /\.bundle\.js|\/sb-/.test(url);

/** Where Vite and Webpack put the scripts of a static build. */
export const isBuiltChunk = (url: string): boolean => /(?:\/assets\/[^/]+|\.bundle)\.js$/.test(url);

/** One of Vite's bundles of dependencies. */
export const isDependencyBundle = (url: string): boolean => /\/node_modules\/\..*\/deps\//.test(url);

/** A dev server's URL shows whether a script is a library, which saves loading the library's source map. */
export const isLibraryScript = (url: string): boolean =>
  /\/node_modules\/|\/vendors-node_modules/.test(url) || isStorybookRuntime(url) || isVitestClient(url);

/** Whether a builder generated this module, judged by its path in a source map. */
export const isBuilderModule = (file: string): boolean =>
  /virtual:|^storybook-(config-entry|stories)\.js|^webpack\//.test(file);
