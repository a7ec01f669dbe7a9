// What a stack says of who made a call, for the decisions that cannot wait for a source map.
import { isBuiltChunk, isDependencyBundle, isLibraryScript } from '../../trace/tooling';
import { helperRanges } from './compiled-async';
import { captureStack, type Stack } from './site';

export interface Caller {
  name: string;
  /** Empty for the engine's own functions, such as `new Promise`. */
  url: string;
  /** The whole frame, which is equal for two calls from one place. */
  text: string;
}

/** V8 with a name, V8 without one, and Firefox or Safari. */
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

/** The innermost comes first. Equal stacks may share the array, so do not change it. */
export function callersOf({ stack = '' }: Stack): Caller[] {
  let callers = parsed.get(stack);
  if (callers) return callers;
  if (parsed.size >= MAX_PARSED) parsed.clear();
  parsed.set(stack, (callers = stack.split('\n').flatMap(parse)));
  return callers;
}

const OWN_SCRIPT = callersOf(captureStack(undefined, 1))[0]?.url;

/** Whose code a script holds. In a `bundle` of a static build, the project and its libraries lie side by side. */
export function originOf(url: string): 'platform' | 'recorder' | 'library' | 'bundle' | 'project' {
  if (url === '' || url.startsWith('node:')) return 'platform';
  if (url === OWN_SCRIPT) return 'recorder';
  if (isLibraryScript(url.replaceAll('\\', '/'))) return 'library';
  return url.startsWith('http') && isBuiltChunk(url) ? 'bundle' : 'project';
}

/** How to know a function that a library does not export. */
export interface PrivateFunction {
  name: RegExp;
  /** The packages that ship it. */
  packages: RegExp;
  /** A second sign, for a bundle, whose URL does not say whose code a frame is. It is given the frames beneath. */
  inBundle(beneath: Caller[]): boolean;
}

function mayBeIn(url: string, packages: RegExp): boolean {
  const [, name] = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url.replaceAll('\\', '/')) ?? [];
  // A dev server's bundles of dependencies do not name their packages.
  return name === undefined || isDependencyBundle(url) || packages.test(name);
}

/** Whether a library made this call from that function. The project's own function of the same name does not count. */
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

/** The frames that made the call in one go: down to an `await`, or to where a library or the recorder called the project. */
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

/** The call was made for the executor of a `new Promise`, through any number of helpers. */
export function isInExecutor(stack: Stack): boolean {
  if (!stack.stack?.includes('new Promise')) return false;
  const callers = directCallers(stack);
  // A compiler begins each async function in an executor of its own, which is none of the author's.
  const helpers = helperRanges(callers);
  return callers.some(
    ({ name }, at) => name === 'new Promise' && !helpers.some(({ start, end }) => start <= at && at < end),
  );
}

/** Whether the later call went through the very lines that the earlier one did, whatever had called those. */
export function isSamePath(earlier: Stack, later: Stack): boolean {
  const [before, now] = [directCallers(earlier), directCallers(later)];
  return now.slice(0, helperRanges(now)[0]?.start).every(({ text }, at) => text === before[at]?.text);
}
