// What the setup file does under Vitest. The recorder is a bundle of its own, which a file with no document never loads.
import type { VitestApi } from './host';

type Exports = Record<string, unknown>;
type ImportFile = (this: unknown, path: string, kind: string) => unknown;
type RunnerClass = { prototype: { importFile: ImportFile }; getTestFn: VitestApi['getTestFunction'] };

interface Bundles {
  './results.cjs': typeof import('./results');
  './jsdom.cjs': typeof import('./host');
}

declare global {
  /** The test file for which the setup has run, until that file is imported. Two copies of the addon share it. */
  var __ACT_TIMELINE_SET_UP__: { file?: string } | undefined;
}

/** A name that Vite does not resolve ahead of time: some versions lack the module. */
export const load = (name: string): Promise<Exports> => import(/* @vite-ignore */ name);

/** `loadPart` loads one of Vitest's other entry points, such as `runners`. */
async function runnerOf(vitest: Exports, loadPart: (name: string) => Promise<Exports>): Promise<RunnerClass> {
  if (vitest.TestRunner) return vitest.TestRunner as RunnerClass;
  // Before 4.1.
  const [{ VitestTestRunner }, { getFn }] = [await loadPart('runners'), await loadPart('suite')];
  return { prototype: (VitestTestRunner as RunnerClass).prototype, getTestFn: getFn as RunnerClass['getTestFn'] };
}

/** Starts on the file that Vitest is about to load, unless that has been done. Returns the prototype of the runner. */
export async function setUp(
  vitest: Exports,
  loadPart: (name: string) => Promise<Exports>,
): Promise<RunnerClass['prototype']> {
  const { prototype: runner, getTestFn } = await runnerOf(vitest, loadPart);
  const { filepath } = Reflect.get(globalThis, '__vitest_worker__') as { filepath: string };
  if (!globalThis.__ACT_TIMELINE_SET_UP__) {
    const { importFile } = runner;
    runner.importFile = function (path, kind) {
      if (kind === 'collect') globalThis.__ACT_TIMELINE_SET_UP__ = {};
      return importFile.call(this, path, kind);
    };
  }
  if (globalThis.__ACT_TIMELINE_SET_UP__?.file === filepath) return runner;
  globalThis.__ACT_TIMELINE_SET_UP__ = { file: filepath };

  const { createRequire } = (await load('node:module')) as {
    createRequire(from: string): <Name extends keyof Bundles>(name: Name) => Bundles[Name];
  };
  const loadBundle = createRequire(import.meta.url);
  const { beforeEach, vi, chai, expect } = vitest as unknown as VitestApi;
  const results = loadBundle('./results.cjs').logVitest(runner);
  if (typeof document !== 'undefined')
    loadBundle('./jsdom.cjs').startVitest(
      { beforeEach, vi, chai, expect, runner, getTestFunction: getTestFn },
      results,
    );
  return runner;
}
