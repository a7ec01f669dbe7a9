// The body of a function that the copy's React calls with each of its act warnings.
const worker = globalThis.__vitest_worker__;
const names = (task) => (task && task !== task.file ? [...names(task.suite), task.name].filter(Boolean) : []);
const state = worker ? undefined : globalThis[Symbol.for('$$jest-matchers-object')]?.state;
const test = worker ? [worker.filepath, names(worker.current).join(' ')] : [state?.testPath, state?.currentTestName];
if (process.env.FIELD_WARNINGS) require('fs').appendFileSync(process.env.FIELD_WARNINGS, `${JSON.stringify(test)}\n`);
