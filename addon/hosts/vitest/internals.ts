// Types for Vitest's tasks.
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
