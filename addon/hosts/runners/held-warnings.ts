// `act-timeline run` keeps React's act warnings out of the log if a finding says the same. We take them out below the
// console's methods, so a test that spies on `console.error`, or fails on it, sees what it saw before.
import { flagWarningsIn } from '../../diagnose/analysis/act-warnings';
import { openFindings } from '../../diagnose/causes';
import { isIgnored } from '../../diagnose/ignore';
import type { Settings } from '../../diagnose/parameters';
import { eventsOf } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import { isProblem } from '../../trace/verdict';

const ACT_WARNING = /inside a test(, but the event)? was not wrapped in act\(/;
/** React prints this for an update inside `act` while one of Testing Library's waits has turned the act flag off. */
const FLAG_WARNING = /The current testing environment is not configured to support act\(/;

/** Jest prints the stack of each log, and the recorder would make that up to a third longer. */
const OWN_FRAME = /^\S* +\S*at .*[\\/]dist[\\/]jsdom\.cjs.*(\n|$)/gm;

interface Held {
  text: string;
  place: 'buffer' | 'stream';
  print(): void;
}

/** Jest's console has `_buffer` if it prints after the file. Any other writes to a stream at once, and may do both. */
interface RunnerConsole {
  _buffer?: { message: string; origin?: string }[];
  _stdout?: NodeJS.WritableStream;
  _stderr?: NodeJS.WritableStream;
}

/** The components of the updates that React warns about and that the trace reports, once for each update. */
function reportedIn(trace: Trace, { rules, ignore }: Settings): string[] {
  if (trace.policy?.test === 'off' || trace.unobserved.length > 0 || trace.findings.length === 0) return [];
  return eventsOf(trace, 'update')
    .filter(({ verdict }) => isProblem(verdict) && rules[`${verdict as 'late' | 'unguarded'}-update`] !== 'off')
    .filter((update) => !isIgnored(ignore, update))
    .map(({ component }) => component);
}

function explainsFlagWarnings(trace: Trace): boolean {
  const scopes = flagWarningsIn(trace, openFindings(trace));
  return scopes.length > 0 && scopes.every(([, finding]) => finding);
}

export class HeldWarnings {
  /** Undefined while no test is being recorded. */
  private held?: Held[];

  /** `onDropped` gets each warning that is not printed. */
  constructor(private readonly onDropped?: (text: string) => void) {
    const { _buffer: buffer } = console as RunnerConsole;
    if (buffer) this.watchBuffer(buffer);
    this.watchStream('_stderr');
    this.watchStream('_stdout');
  }

  begin(): void {
    this.held ??= [];
  }

  /** Prints the warnings since `begin` that this trace does not account for. Without a trace, that is all of them. */
  end(trace?: Trace, settings?: Settings): void {
    const { held = [] } = this;
    this.held = undefined;
    const reported = trace && settings && held.length > 0 ? reportedIn(trace, settings) : [];
    const outsideAct = held.filter(({ text }) => ACT_WARNING.test(text));
    const inStream = outsideAct.filter(({ place }) => place === 'stream').length;
    const isAllReported = reported.length >= Math.max(inStream, outsideAct.length - inStream);
    const isFlagExplained = trace !== undefined && held.length > 0 && explainsFlagWarnings(trace);
    for (const { text, print } of held) {
      // React names some components differently, as in `ForwardRef(Button)`, so we go by names only if we have to.
      const isReported = ACT_WARNING.test(text)
        ? isAllReported || reported.some((name) => text.includes(`to ${name} inside`))
        : isFlagExplained;
      if (isReported) this.onDropped?.(text);
      else print();
    }
  }

  private take(text: unknown, place: Held['place'], print: () => void): void {
    if (this.held && typeof text === 'string' && (ACT_WARNING.test(text) || FLAG_WARNING.test(text)))
      this.held.push({ text, place, print });
    else print();
  }

  private watchBuffer(buffer: NonNullable<RunnerConsole['_buffer']>): void {
    const push = (entry: (typeof buffer)[number]): void =>
      this.take(entry.message, 'buffer', () =>
        Array.prototype.push.call(buffer, { ...entry, origin: entry.origin?.replace(OWN_FRAME, '') }),
      );
    Object.defineProperty(buffer, 'push', { configurable: true, value: push });
  }

  /** The stream may be the process's own, so only the console gets our version of it. */
  private watchStream(name: '_stdout' | '_stderr'): void {
    const stream = (console as RunnerConsole)[name];
    if (!stream) return;
    const write = (text: string, ...rest: never[]): boolean => (
      this.take(text, 'stream', () => stream.write(text.replace(OWN_FRAME, ''), ...rest)),
      true
    );
    (console as RunnerConsole)[name] = new Proxy(stream, {
      get(target, key) {
        const value: unknown = key === 'write' ? write : Reflect.get(target, key);
        return typeof value === 'function' ? (value.bind(target) as unknown) : value;
      },
    });
  }
}
