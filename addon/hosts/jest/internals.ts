// Types for Jest's internals: the state of jest-circus, and the modules outside the sandbox.
import Module from 'node:module';
import type { ClockInstaller } from '../runners/leftovers/clock';
import type { SnapshotState } from '../runners/snapshot-steps';

export type Callable = (this: unknown, ...args: unknown[]) => unknown;
type Hook = (hook: () => unknown, timeout?: number) => void;

/** What `@jest/globals` exports. */
export interface JestGlobals extends Record<'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll', Hook> {
  jest: { doMock(path: string, factory: () => unknown): void; requireActual(path: string): unknown };
  expect: { getState(): { testPath: string; suppressedErrors?: unknown[]; snapshotState?: SnapshotState } };
}

export interface CircusTest {
  type: 'test';
  name: string;
  fn: Callable;
  concurrent: boolean;
  timeout?: number;
  status?: 'done' | 'skip' | 'todo' | null;
  errors: unknown[];
  invocations: number;
}

interface Block {
  type: 'describeBlock';
  name: string;
  children: (Block | CircusTest)[];
  hooks: { fn: unknown }[];
}

interface CircusState {
  rootDescribeBlock: Block;
  testTimeout: number;
  testNamePattern?: RegExp | null;
  hasStarted: boolean;
  currentlyRunningTest: CircusTest | null;
  unhandledErrors: unknown[];
}

export function circusState(): CircusState {
  const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  const state = key && (Reflect.get(globalThis, key) as CircusState | undefined);
  if (state) return state;
  throw new Error("storybook-addon-act-timeline/jest belongs in setupFilesAfterEnv, under Jest's default test runner.");
}

/** The tests in a block, each with its full name. */
export const testsIn = ({ children }: Block, names: string[] = []): [CircusTest, string][] =>
  children.flatMap((child): [CircusTest, string][] =>
    child.type === 'test' ? [[child, [...names, child.name].join(' ')]] : testsIn(child, [...names, child.name]),
  );

/** Makes each test run this many times, which may be none. Jest reads a block's children after its `beforeAll` hooks. */
export function repeatTests(block: Block, timesOf: (test: CircusTest) => number): void {
  const children = block.children.flatMap<Block | CircusTest>((child) => {
    if (child.type === 'test') return Array.from({ length: timesOf(child) }, () => child);
    repeatTests(child, timesOf);
    return child.children.length > 0 ? child : [];
  });
  block.children.splice(0, Infinity, ...children);
}

/** Jest stores the thrown value in a pair with an error that has the stack of the test's declaration. */
export const thrownIn = (entry: unknown): unknown => (Array.isArray(entry) ? (entry[0] ?? entry[1]) : entry);

/** Returns the modules that Jest itself has loaded outside the sandbox, and whose path matches. */
export function outerModules<Exports>(path: RegExp): { exports: Exports; children: { id: string }[] }[] {
  const { _cache: loaded = {} } = Object.getPrototypeOf(Module) as { _cache?: Record<string, never> };
  return Object.keys(loaded).flatMap((one) => (path.test(one) ? [loaded[one]!] : []));
}

/** Each module has a `jest` object of its own, but all of them call these classes. */
export const clockInstallers = (): ClockInstaller[] =>
  outerModules<Record<string, { prototype: ClockInstaller } | undefined>>(
    /[\\/]@jest[\\/]fake-timers[\\/]build[\\/]index\.js$/,
  ).flatMap(({ exports }) =>
    [exports.ModernFakeTimers, exports.LegacyFakeTimers].flatMap((one) => one?.prototype ?? []),
  );
