import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { vitestPlugin } from '../vitest/plugin';
import { PROJECT_GLOBAL, type ProjectFacts } from '../shared/project';
import { forViteBuild, forWebpackBuild, toPosix, type ViteConfig, type WebpackConfig } from './build-settings';
import { bundledModules } from './bundled-modules';
import { dynamicImports } from './dynamic-imports';
import { earlyDependencies } from './early-dependencies';
import { editedStories } from './edited-stories';
import { serveSaving, type ServerAddress, type ServerChannel } from './save-story';
import { VITE_FIXES } from './vite-fixes';

interface Options {
  configDir: string;
  configType?: 'DEVELOPMENT' | 'PRODUCTION';
  // The addon's own options.
  developmentBuild?: unknown;
  vitest?: unknown;
}

function usesDevelopmentBuild({ configType, developmentBuild = true }: Options): boolean {
  if (typeof developmentBuild !== 'boolean') {
    throw new Error(
      `Act Timeline: the option developmentBuild must be true or false, not ${JSON.stringify(developmentBuild)}.`,
    );
  }
  return configType === 'PRODUCTION' && developmentBuild;
}

function isStorybook8({ configDir }: Options): boolean {
  const { version } = createRequire(resolve(configDir, 'main.js'))('storybook/package.json') as { version: string };
  return version.startsWith('8.');
}

const testModule = (options: Options): string => (isStorybook8(options) ? '@storybook/test' : 'storybook/test');

function announce(): void {
  console.log(
    "Act Timeline: building with development React, unminified and with source maps. The addon's option developmentBuild: false turns this off.",
  );
}

/** The folder that Vite serves. The user's own `viteFinal` runs after this one, and may change it. */
let served: string | undefined;

export function viteFinal(config: ViteConfig, options: Options): ViteConfig {
  if (!usesDevelopmentBuild(options)) {
    const plugin = { name: 'act-timeline:root', configResolved: ({ root }: { root: string }) => void (served = root) };
    const fixes =
      options.configType === 'PRODUCTION'
        ? []
        : [...VITE_FIXES, dynamicImports, editedStories, bundledModules, earlyDependencies(testModule(options))];
    // Storybook's Vitest plugin also applies this preset, and uses the Vite plugins that we return.
    const inVitest = process.env.VITEST ? [vitestPlugin(__dirname, options.vitest)] : [];
    return { ...config, plugins: [...(config.plugins ?? []), plugin, ...fixes, ...inVitest] };
  }
  announce();
  return forViteBuild(config);
}

export function webpackFinal(config: WebpackConfig, options: Options): WebpackConfig {
  if (!usesDevelopmentBuild(options)) return config;
  announce();
  return forWebpackBuild(config);
}

/** The recorder must run before React loads, and only a classic script in the head guarantees that. */
export function previewHead(head: string | undefined, options: Options): string {
  const { configDir, configType } = options;
  const facts: ProjectFacts = {
    addon: toPosix(relative(process.cwd(), __dirname)),
    testModule: testModule(options),
    switchedReact: usesDevelopmentBuild(options),
    hasMapFiles: usesDevelopmentBuild(options),
    ...(configType !== 'PRODUCTION' && {
      project: toPosix(process.cwd()),
      served: toPosix(served ?? resolve(configDir, '..')),
    }),
  };
  const json = JSON.stringify(facts).replace(/[<$]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  const recorder = readFileSync(join(__dirname, 'recorder.js'), 'utf8');
  return `${head ?? ''}\n<script>globalThis.${PROJECT_GLOBAL}=${json};${recorder}\n//# sourceURL=act-timeline-recorder.js\n</script>`;
}

/** Storybook 8 exports the manager's API under different module names from later versions. */
export function managerEntries(entries: string[] = [], options: Options): string[] {
  const entry = join(__dirname, isStorybook8(options) ? 'manager-8.js' : 'manager.js');
  return [...entries, entry];
}

export function experimental_serverChannel(channel: ServerChannel, options: ServerAddress): ServerChannel {
  serveSaving(channel, join(__dirname, 'cli.js'), options);
  return channel;
}
