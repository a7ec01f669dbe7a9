import { packageOf } from './project-path';

/** Where each module of a bundle begins, in order, and its package. */
export type Modules = { line: number; package: string | undefined }[];

/** A query parameter that asks for a bundle's `Modules` as JSON. */
export const MODULES_QUERY = 'act-timeline-modules';

const HEADING = /^\/\/(?: |#region )(\S*node_modules\/\S+)$/;

/** Vite's dependency bundles start each module with a path comment, which is far quicker to read than a source map. */
export const modulesIn = (script: string): Modules =>
  script.split('\n').flatMap((text, at) => {
    const path = text.startsWith('//') ? HEADING.exec(text)?.[1] : undefined;
    return path ? [{ line: at + 1, package: packageOf(path) }] : [];
  });

export const packageAtLine = (modules: Modules, line: number): string | undefined =>
  modules.findLast((module) => module.line < line)?.package;
