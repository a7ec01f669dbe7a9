// Reads from a raw stack trace who made a call, for decisions that cannot wait for a source map.
import { isBuiltChunk, isDependencyBundle, isLibraryScript } from '../../trace/tooling';
import { helperRanges } from './compiled-async';
import { captureStack, type Stack } from './site';

export interface Caller {
  name: string;
  /** Empty for the engine's own functions, such as `new Promise`. */
  url: string;
  /** The frame's full text, which is equal for two calls from the same source location. */
  text: string;
}

/** The frame formats: V8 with a function name, V8 without a name, and Firefox or Safari. */
const FRAMES = [/^\s*at (.+?) \((.*?)(?::\d+:\d+)?\)$/, /^\s*at ()(.+):\d+:\d+$/, /^([^@]*)@(.+):\d+:\d+$/];

function parse(text: string): Caller[] {
  for (const pattern of FRAMES) {
    const [, name = '', url] = pattern.exec(text) ?? [];
    if (url !== undefined) return [{ name, url: /^(?:<anonymous>|native|index \d+)$/.test(url) ? '' : url, text }];
  }
  return [];
}

/** A loop makes the same few calls again and again, so only the latest stacks are worth keeping. */
const MAX_PARSED = 100;
const parsed = new Map<string, Caller[]>();

/** Parses a stack, innermost frame first. Equal stacks may share the array, so do not change it. */
export function callersOf({ stack = '' }: Stack): Caller[] {
  let callers = parsed.get(stack);
  if (callers) return callers;
  if (parsed.size >= MAX_PARSED) parsed.clear();
  parsed.set(stack, (callers = stack.split('\n').flatMap(parse)));
  return callers;
}

const OWN_SCRIPT = callersOf(captureStack(undefined, 1))[0]?.url;

/** Says whose code a script contains. A `bundle` is from a static build, and mixes the project with its libraries. */
export function originOf(url: string): 'platform' | 'recorder' | 'library' | 'bundle' | 'project' {
  if (url === '' || url.startsWith('node:')) return 'platform';
  if (url === OWN_SCRIPT) return 'recorder';
  if (isLibraryScript(url.replaceAll('\\', '/'))) return 'library';
  return url.startsWith('http') && isBuiltChunk(url) ? 'bundle' : 'project';
}

/** How to recognise a library's unexported function in a stack trace. */
export interface PrivateFunction {
  name: RegExp;
  /** The packages that contain the function. */
  packages: RegExp;
  /** An extra check for a bundle, whose URL does not identify the library. It receives the frames below the match. */
  inBundle(beneath: Caller[]): boolean;
}

function mayBeIn(url: string, packages: RegExp): boolean {
  const [, name] = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url.replaceAll('\\', '/')) ?? [];
  // A dev server's bundles of dependencies do not name their packages.
  return name === undefined || isDependencyBundle(url) || packages.test(name);
}

/** Whether the call came from this library function. A project function with the same name does not count. */
export function isCalledFrom(callers: Caller[], { name, packages, inBundle }: PrivateFunction): boolean {
  for (const [at, caller] of callers.entries()) {
    const origin = originOf(caller.url);
    if (origin === 'project') return false;
    if (!name.test(caller.name)) continue;
    if (origin === 'library' && mayBeIn(caller.url, packages)) return true;
    if (origin === 'bundle' && inBundle(callers.slice(at + 1))) return true;
  }
  return false;
}

/**
 * Returns the synchronous callers: the frames down to an `await`, or down to where a library or the recorder called the
 * project.
 */
function directCallers(stack: Stack): Caller[] {
  const callers = callersOf(stack);
  const origins = callers.map(({ url }) => originOf(url));
  const start = origins.findIndex((origin) => origin !== 'recorder');
  const project = origins.indexOf('project');
  const end = callers.findIndex(
    ({ name, url }, at) =>
      name.startsWith('async ') ||
      url.startsWith('node:') ||
      (origins[at] === 'recorder' && at > start) ||
      (origins[at] === 'library' && project >= 0 && at > project),
  );
  return callers.slice(start, end < 0 ? undefined : end);
}

/** Whether the call came from the executor of a `new Promise`, directly or through helpers. */
export function isInExecutor(stack: Stack): boolean {
  if (!stack.stack?.includes('new Promise')) return false;
  const callers = directCallers(stack);
  // A compiled async function starts inside an executor that the compiler wrote, which does not count.
  const helpers = helperRanges(callers);
  return callers.some(
    ({ name }, at) => name === 'new Promise' && !helpers.some(({ start, end }) => start <= at && at < end),
  );
}

/** Whether both calls went through the same source lines. Frames from a compiler's async helpers down are ignored. */
export function isSamePath(earlier: Stack, later: Stack): boolean {
  const [before, now] = [directCallers(earlier), directCallers(later)];
  return now.slice(0, helperRanges(now)[0]?.start).every(({ text }, at) => text === before[at]?.text);
}
