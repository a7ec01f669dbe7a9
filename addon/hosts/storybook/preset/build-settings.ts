import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { PROJECT_PREFIX } from '../../../record/locate/project-path';
import { dynamicImports } from './dynamic-imports';
import { VITE_FIXES } from './vite-fixes';

// A static build needs three things for its timeline. It needs development React, because only that build has `act`. It
// must not be minified, so that components keep their names. It needs source maps, for source lines and state names.

export const toPosix = (path: string): string => path.replaceAll('\\', '/');

interface Output {
  dir?: string;
  sourcemapPathTransform?: (source: string, mapPath: string) => string;
}

export interface ViteConfig {
  plugins?: unknown[];
}

export interface WebpackConfig {
  devtool?: unknown;
  optimization?: Record<string, unknown>;
  plugins?: { definitions?: Record<string, unknown> }[];
}

const DEVELOPMENT = JSON.stringify('development');

export function forViteBuild(config: ViteConfig): ViteConfig {
  const plugin = {
    name: 'act-timeline:build',
    enforce: 'post',
    config: () => ({ define: { 'process.env.NODE_ENV': DEVELOPMENT }, build: { minify: false, sourcemap: true } }),
    // Paths in a map are relative to the output folder, which the page cannot know.
    outputOptions: (output: Output): Output => ({
      ...output,
      sourcemapPathTransform(source, mapPath) {
        // Some versions of Rolldown count from the output folder itself, and not from the map's folder inside it.
        const paths = [dirname(mapPath), output.dir ?? '.'].map((folder) => resolve(folder, source));
        return PROJECT_PREFIX + toPosix(relative(process.cwd(), paths.find(existsSync) ?? paths[0]!));
      },
    }),
  };
  return { ...config, plugins: [...(config.plugins ?? []), plugin, ...VITE_FIXES, dynamicImports] };
}

export function forWebpackBuild(config: WebpackConfig): WebpackConfig {
  for (const { definitions } of config.plugins?.filter(Boolean) ?? []) {
    if (definitions && 'process.env.NODE_ENV' in definitions) definitions['process.env.NODE_ENV'] = DEVELOPMENT;
  }
  return {
    ...config,
    devtool: 'source-map',
    optimization: { ...config.optimization, minimize: false, concatenateModules: false, nodeEnv: 'development' },
  };
}
