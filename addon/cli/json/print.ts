import { printable } from '../../diagnose/format';
import type { JsonResult } from './schema';

/** Makes each line harmless in a terminal and in a CI log. Each escape of `printable` is one of JSON's too. */
export const harmless = (json: string): string =>
  json
    .split('\n')
    .map((line) => printable(line).replaceAll('##', '#\\u0023'))
    .join('\n');

/** An object of plain values takes one line, which keeps a list of many tests short. */
function layOut(value: unknown, indent = ''): string {
  const entries = Object(value) === value ? Object.entries(value as object).filter(([, one]) => one !== undefined) : [];
  const isList = Array.isArray(value);
  if (!entries.some(([, one]) => isList || Object(one) === one)) return JSON.stringify(value);
  const lines = entries.map(([key, one]) => `${indent} ${isList ? '' : `"${key}": `}${layOut(one, `${indent} `)}`);
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

/** Prints the result of a command. Returns its exit code. */
export function printResult(result: Pick<JsonResult, 'exitCode' | 'summary'> & Partial<JsonResult>): number {
  const { exitCode, summary, failures = [], findings = [], notes = [], ...rest } = result;
  console.log(harmless(layOut({ version: 1, exitCode, summary, failures, findings, notes, ...rest })));
  return exitCode;
}
