import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Trace } from '../../../trace/trace';
import { conclude } from '../headless/conclude';
import { readOptions, type Settings } from '../headless/read-options';
import { beginRun, newRun } from '../../../store/begin-run';
import type { Run, Shard } from '../../../store/stored-trace';
import type { Commands } from './protocol';

/** What Vitest 3, 4 and 5 hand to a browser command. */
export interface CommandContext {
  project: { config: { browser: { name?: string } }; vitest: { config: { shard?: Shard } } };
}

const SETUP = 'vitest-setup.js';
const OPTIONS = ['outputDir', 'baseline', 'snapshots'];

/** The run for each output folder. Vitest recreates the plugin for each project and server, but they share one run. */
const runs = new Map<string, Run>();

function runIn(directory: string, { project }: CommandContext): Run {
  let run = runs.get(directory);
  try {
    run ??= beginRun(directory, project.vitest.config.shard);
  } catch (error) {
    console.warn(`Act Timeline could not clear the traces of earlier runs: ${(error as Error).message}`);
  }
  runs.set(directory, (run ??= newRun()));
  return run;
}

function readSettings(options: unknown): Settings {
  try {
    const settings = readOptions(options as object);
    const unknown = Object.keys(options as object).find((key) => !OPTIONS.includes(key));
    if (unknown) throw new Error(`there is no option '${unknown}'. There are ${OPTIONS.join(', ')}.`);
    return settings;
  } catch (error) {
    const reason = (error as Error).message.replace(/^actTimelineHooks: (its argument)?/, (_, all) =>
      all ? 'it' : '',
    );
    throw new Error(`Act Timeline, in the addon's option vitest: ${reason}`);
  }
}

/** Vitest 3 exports the browser commands from a different module. */
const isVitest3 = (root: string): boolean =>
  (createRequire(join(root, 'package.json'))('vitest/package.json') as { version: string }).version.startsWith('3.');

type NodeCommands = {
  [Name in keyof Commands]: (
    context: CommandContext,
    ...args: Parameters<Commands[Name]>
  ) => Awaited<ReturnType<Commands[Name]>>;
};

/** The Node side of the commands. They never accept a file path from the browser. */
export function createCommands(options: unknown): NodeCommands {
  let settings: Settings | undefined;
  return {
    actTimelineBegin(context) {
      // Read the settings for each file, since the baseline can change in watch mode.
      settings = readSettings(options);
      runIn(settings.directory, context);
      return { snapshots: settings.snapshots, inBaseline: [...(settings.baseline?.keys() ?? [])] };
    },
    actTimelineConclude(context, { trace, attempt, failure }) {
      settings ??= readSettings(options);
      const { name } = context.project.config.browser;
      return conclude(JSON.parse(trace) as Trace, settings, runIn(settings.directory, context), {
        browser: name === 'chromium' || name === 'chrome' ? undefined : name,
        attempt: attempt > 1 ? attempt : undefined,
        failure,
      });
    },
  };
}

/**
 * The Vite plugin that makes `@storybook/addon-vitest` write traces and fail stories on their findings. `dist` is the
 * folder of the built addon.
 */
export function vitestPlugin(dist: string, options: unknown = {}): object {
  readSettings(options);
  let root = process.cwd();
  return {
    name: 'act-timeline:vitest',
    enforce: 'pre',
    configResolved: (config: { root: string }) => void ({ root } = config),
    transform(code: string, id: string) {
      if (!id.includes(`/${SETUP}`) || !code.includes('actTimelineBegin') || !isVitest3(root)) return undefined;
      return { code: code.replace('"vitest/browser"', '"@vitest/browser/context"'), map: null };
    },
    config: () => ({
      test: { setupFiles: [join(dist, SETUP)], browser: { commands: createCommands(options) } },
    }),
  };
}
