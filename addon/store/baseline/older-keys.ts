import type { Trace } from '../../trace/trace';
import { entryOf } from './entries';

const wordsOf = (key: string): string[] => key.replace(/ #\d+$/, '').split(' ');

/** Whether the entry has the key's rule, file and component, but lacks the names that are read from the source. */
function isLessSpecific(entry: string, key: string): boolean {
  const [old, now] = [wordsOf(entry), wordsOf(key)];
  const hasComponent = old.length > 2 && now.length - old.length <= 1;
  return hasComponent && old.join() !== now.join() && old.every((word, at) => word === now[at] || word === 'Anonymous');
}

/**
 * Keys that were stored under Jest's own jsdom environment lack the names of states and of anonymous components. Each
 * such entry with no exact match accepts one finding that has a more specific key.
 */
export function withOlderKeys(trace: Trace, entries: ReadonlySet<string> | undefined): Trace {
  if (trace.runner !== 'jest' || !entries) return trace;
  const present = new Set(trace.findings.map(entryOf));
  const free = new Set([...entries].filter((entry) => !present.has(entry)));
  const findings = trace.findings.map((finding) => {
    const { key, blame } = finding;
    const older = key && !blame && !entries.has(key) && [...free].find((entry) => isLessSpecific(entry, key));
    return older && free.delete(older) ? { ...finding, key: older } : finding;
  });
  return { ...trace, findings };
}
