/** The options before `--`, and the test command after it. */
export function splitCommand(argv: string[]): [options: string[], command?: string[]] {
  const split = argv.indexOf('--');
  if (split < 0) return [argv];
  if (split === argv.length - 1) throw new Error('There is no command after --. Write, for instance: -- vitest run');
  return [argv.slice(0, split), argv.slice(split + 1)];
}
