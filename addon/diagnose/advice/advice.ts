import { formatSource } from '../../trace/describe';
import type { EventOf, Source, TraceEvent } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { wordsOf } from './idiom';
import type { Import } from './imports';
import { firstPast } from '../analysis/time-ranges';
import { perTrace, type TraceIndex } from '../analysis/trace-index';
import { playEndId } from '../analysis/test-moments';

/** Where to make a change. Without a line, it is somewhere in the test's file. */
export interface AdviceLocation {
  where: 'at' | 'after' | 'before';
  source: Source | undefined;
}

/** What to write instead. */
export interface Advice {
  text: string;
  imports?: readonly Import[];
  location?: AdviceLocation;
  /** An alternative fix, which needs no import. */
  otherwise?: string;
}

export const at = (source: Source | undefined): AdviceLocation => ({ where: 'at', source });

/** The steps and sleeps of the test that have a source line, in order. */
const testLines = perTrace((index) =>
  index.trace.events.filter(
    (event): event is EventOf<'step' | 'timer'> =>
      (event.kind === 'step' || (event.kind === 'timer' && event.sleep === true)) &&
      event.source !== undefined &&
      // Anything after the end of a test belongs to its hooks.
      !(index.host.recordsCleanUp && event.id > playEndId(index)),
  ),
);

/** The source location that the test had reached at this event. Without an event, it is the end of the test. */
export function locationInTest(index: TraceIndex, event?: TraceEvent): AdviceLocation {
  const lines = testLines(index);
  const last = lines[firstPast(lines, ({ id }) => id > (event?.id ?? Infinity)) - 1];
  if (!last) return { where: 'before', source: lines[0]?.source };
  const isSleeping = last.kind === 'timer' && event !== undefined && (last.end ?? Infinity) >= event.at;
  return { where: isSleeping ? 'before' : 'after', source: last.source };
}

/** Formats the advice as one line, with its location and any imports that its file lacks. `file` is the test's file. */
export function formatAdvice(
  { text, imports = [], location, otherwise }: Advice,
  trace: Pick<Trace, 'runner' | 'imports' | 'testModule'>,
  file?: string,
): string {
  const words = wordsOf(trace);
  const present = trace.imports?.[location?.source?.file ?? file ?? ''] ?? {};
  const byModule = new Map<string, string[]>();
  for (const name of [...new Set(imports)].sort()) {
    if (words.modules[name] === null) continue;
    const module = words.modules[name] ?? trace.testModule ?? words.testModule;
    // A project's own module may re-export a name. React's `act` does not count, since it does not set the act flag.
    const isFromReact = name === 'act' && /^react(-dom\/test-utils)?$/.test(present[name] ?? '');
    if (!present[name] || isFromReact) byModule.set(module, [...(byModule.get(module) ?? []), name]);
  }
  const place = location?.source
    ? ` (${location.where} ${formatSource(location.source)})`
    : location && file
      ? ` (in ${file})`
      : '';
  const lines = [...byModule].map(([module, names]) => `import { ${names.join(', ')} } from '${module}'`);
  return [text + place, ...(otherwise ? [`or ${otherwise}`] : []), ...lines].join('; ');
}

/** Takes the line out of formatted advice. `rest` is equal for advice that differs only in its line and file. */
export function lineOfAdvice(advice: string): (Source & { rest: string }) | undefined {
  const [, start, file, line, end = ''] = /^(.* \((?:at|after|before)) (.+?):(\d+)\)(;.*)?$/s.exec(advice) ?? [];
  return file ? { file, line: Number(line), rest: start + end } : undefined;
}
