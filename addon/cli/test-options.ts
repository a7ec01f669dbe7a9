// The options with which `hunt` and `failures` are told which stories or tests to run, and for how long.
import type { Shard } from '../store/hunt-file';
import { readInteger, readShard, readTime, readUrl, refuse } from './flags';

export interface TestOptions {
  /** Storybook's address, ending in a slash. */
  url?: string;
  /** A Jest or Vitest command, in place of `url`. */
  command?: string[];
  workers: number;
  stories: string[];
  shard: Shard;
  /** In milliseconds. */
  budget: number;
  timeout?: number;
  json: boolean;
}

export const TEST_FLAGS = {
  url: { type: 'string' },
  stories: { type: 'string', multiple: true },
  workers: { type: 'string' },
  shard: { type: 'string' },
  budget: { type: 'string' },
  timeout: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

type Values = Partial<Record<'url' | 'workers' | 'shard' | 'budget' | 'timeout', string>> & {
  stories?: string[];
  json?: boolean;
};

export function readTestOptions(values: Values, command: string[] | undefined): TestOptions {
  if (values.stories?.includes('')) refuse('stories', "a story id or a glob such as 'search--*'", '');
  if (command && (values.url ?? values.workers) !== undefined)
    throw new Error('--url and --workers are for stories. A test command has its own options for workers.');
  return {
    ...(command ? { command } : { url: readUrl(values.url) }),
    workers: readInteger('workers', values.workers ?? '1', 1),
    stories: values.stories ?? [],
    shard: readShard(values.shard ?? '1/1'),
    budget: values.budget === undefined ? Infinity : readTime('budget', values.budget),
    timeout: values.timeout === undefined ? undefined : readTime('timeout', values.timeout),
    json: values.json ?? false,
  };
}
