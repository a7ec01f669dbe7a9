// Vitest's tasks, and its cache of modules.
export type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Methods = Record<string, Callable>;

export interface Task {
  type: string;
  name: string;
  mode: string;
  concurrent?: boolean;
  timeout?: number;
  /** Set by `test.fails`. Vitest inverts the result after all hooks. */
  fails?: boolean;
  tasks?: Task[];
  file: Task;
  result?: { state: string; pending?: boolean; errors?: unknown[]; retryCount?: number; repeatCount?: number };
}

/** The tests in a suite, each with its full name. */
export const testsIn = ({ tasks = [] }: Task, names: string[] = []): [Task, string][] =>
  tasks.flatMap((task): [Task, string][] =>
    task.tasks ? testsIn(task, [...names, task.name]) : [[task, [...names, task.name].join(' ')]],
  );

/** Makes a test run this many times, which may be none. */
export const repeatTest = (task: Task, times: number): void =>
  void Object.assign(task, times > 0 ? { repeats: times - 1, retry: 0 } : { mode: 'skip' });

/** Vitest reports a copy of what was thrown, so the test's own error stays as it is. */
export function addToError(error: unknown, text: string): boolean {
  const { message, stack } = (error ?? {}) as { message?: unknown; stack?: unknown };
  // Vitest prints only one of several errors with equal stacks.
  if (typeof stack === 'string') Reflect.set(error as object, 'stack', `${stack}\n\n${text}`);
  return typeof message === 'string' && Reflect.set(error as object, 'message', `${message}\n\n${text}`);
}

type Modules = Map<string, { promise?: unknown; evaluated?: boolean; exports?: Record<string, unknown> }>;

/** The same cache that `vi.dynamicImportSettled` reads. Vitest 3 keeps it under a different name. */
function modules(): Modules {
  const state = Reflect.get(globalThis, '__vitest_worker__') as
    { moduleCache?: Modules; evaluatedModules?: { idToModuleMap: Modules } } | undefined;
  return state?.evaluatedModules?.idToModuleMap ?? state?.moduleCache ?? new Map();
}

export function isImporting(): boolean {
  for (const { promise, evaluated } of modules().values()) if (promise && !evaluated) return true;
  return false;
}

export const loadedModules = (path: RegExp): Record<string, unknown>[] =>
  [...modules()].flatMap(([id, { exports }]) => (exports && path.test(id) ? [exports] : []));

/** Sends a text to Vitest's main process as a log entry of its own. The console would join it with others. */
export function sendLog(content: string): void {
  const { rpc, current } = Reflect.get(globalThis, '__vitest_worker__') as { rpc: Methods; current?: { id: string } };
  rpc.onUserConsoleLog!({ type: 'stderr', content, taskId: current?.id, time: 0, size: 1 });
}
